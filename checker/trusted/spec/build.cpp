#include "checker/trusted/spec/build.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>

#include "checker/trusted/spec/names.h"
#include "checker/trusted/spec/shapes.h"
#include "checker/trusted/spec/values.h"
#include "model/base/obstacles.h"
#include "model/base/spelling.h"
#include "model/packages.h"

namespace authcheck::checker {
namespace {

constexpr Release kLastOfOcaml4{4, 14};

/// The numbers of "4.14.1". None if it is anything but numbers with dots between them.
std::vector<int> dotted_numbers(std::string_view text) {
  std::vector<int> numbers;
  for (const char* next = text.begin();; ++next) {
    const auto [end, error] = std::from_chars(next, text.end(), numbers.emplace_back());
    if (error != std::errc() || *next == '-') return {};
    if (end == text.end()) return numbers;
    if (*end != '.') return {};
    next = end;
  }
}

bool is_module_path(std::string_view path) {
  const std::size_t dot = path.find('.');
  return is_module_name(path.substr(0, dot)) &&
         (dot == std::string_view::npos || is_module_path(path.substr(dot + 1)));
}

bool is_package_name(std::string_view name) {
  const auto is_letter = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return is_letter(name[0]) &&
         std::ranges::all_of(name, [&](char c) { return is_letter(c) || c == '.' || c == '-' || c == '+'; });
}

}  // namespace

Releases releases_of(const yaml::Entry& entry) {
  const std::string& text = text_of(entry, "a version such as `\"5.3\"`");
  const std::vector<int> numbers = dotted_numbers(text);
  if (numbers.size() != 2 && numbers.size() != 3)
    throw InputError(entry.value->place,
                     fmt::format("`{}` is not a version such as `5.3` or `4.14.1`", text));
  const Release release{numbers[0], numbers[1]};
  const auto [oldest, newest] = Releases{};
  if (release < oldest || release > newest ||
      (release.major == kLastOfOcaml4.major && release > kLastOfOcaml4)) {
    throw InputError(entry.value->place,
                     fmt::format("OCaml {} is not supported: `ocaml` takes a release from {}.{} to {}.{}",
                                 text, oldest.major, oldest.minor, newest.major, newest.minor));
  }
  return {release, release};
}

std::vector<SourcePtr> libraries_of(const yaml::Entry& entry) {
  constexpr std::string_view kExpected = "a list of findlib packages";
  std::vector<SourcePtr> libraries;
  std::vector<InputError> unknown;
  for (const yaml::Entry& item : items_of(entry, kExpected)) {
    const std::string& name = text_of(item, kExpected);
    const Location location = locate(item.value->place);
    if (!is_package_name(name)) {
      throw InputError(location,
                       fmt::format("`{}` is not the name of a findlib package; write a list such as "
                                   "`[hex, digestif.c]`",
                                   name));
    }
    if (!is_known_package(name)) {
      unknown.emplace_back(location,
                           fmt::format("the library `{}` is not known, and its modules could hide OCaml's "
                                       "own: list its files in `sources`, or leave it out if none does{}",
                                       name, did_you_mean(name, known_packages())));
    }
    libraries.push_back(std::make_shared<const Source>(Source{location.path, name, location.line}));
  }
  throw_if_any(unknown);
  return libraries;
}

std::vector<SourcePtr> opens_of(const yaml::Entry& entry) {
  std::vector<SourcePtr> opens;
  for (const yaml::Entry& item : items_of(entry, "a list of modules")) {
    const std::string& path = opens.emplace_back(ocaml(item, "a list of modules"))->text;
    if (is_module_path(path)) continue;
    throw InputError(item.value->place,
                     fmt::format("`{}` is not a module; write a list such as `[Import, Lwt.Infix]`", path));
  }
  return opens;
}

}  // namespace authcheck::checker
