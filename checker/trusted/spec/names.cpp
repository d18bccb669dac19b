#include "checker/trusted/spec/names.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace authcheck::checker {
namespace {

bool is_word(std::string_view text) {
  return std::ranges::all_of(text,
                             [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '\''; });
}

bool is_operator(std::string_view name) {
  constexpr std::array<std::string_view, 8> kInfixWords{"asr", "land", "lor", "lsl",
                                                        "lsr", "lxor", "mod", "or"};
  return !is_word(name) || std::ranges::find(kInfixWords, name) != kInfixWords.end();
}

}  // namespace

bool is_ocaml_file(const std::filesystem::path& file) {
  constexpr std::array<std::string_view, 6> kExtensions{".ml", ".mli", ".mll", ".mly", ".re", ".rei"};
  return std::ranges::find(kExtensions, file.extension().native()) != kExtensions.end();
}

std::filesystem::path folder_of(const std::filesystem::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

std::string module_of(const std::filesystem::path& file) {
  std::string name = file.filename();
  name = name.substr(0, name.find('.'));
  if (!name.empty()) name[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(name[0])));
  return name;
}

bool is_module_name(std::string_view name) {
  return !name.empty() && std::isupper(static_cast<unsigned char>(name[0])) != 0 && is_word(name);
}

std::string as_value_path(std::string_view path) {
  const std::size_t dot = path.find('.');
  if (dot != std::string_view::npos && is_module_name(path.substr(0, dot)))
    return std::string(path.substr(0, dot + 1)) + as_value_path(path.substr(dot + 1));
  return is_operator(path) ? fmt::format("( {} )", path) : std::string(path);
}

}  // namespace authcheck::checker
