#include "checker/trusted/spec/recognise.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <set>

#include "checker/trusted/spec/spec.h"
#include "checker/trusted/spec/yaml.h"
#include "model/base/spelling.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostScannedBytes = 64 * kMebibyte;

bool is_key_letter(unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; }

/// What ASCII, UTF-16 and UTF-32 have in common, without the comments.
std::string ascii_of(std::string_view bytes) {
  std::string text;
  bool in_comment = false;
  for (const unsigned char c : bytes) {
    if (c == '\n' || c == '\r') in_comment = false;
    if (c == '#') in_comment = true;
    if (!in_comment && c != '\0' && c <= '~') text += c == '\r' ? '\n' : static_cast<char>(c);
  }
  return text;
}

bool names_ml_file(std::string_view value) {
  for (std::size_t at = value.find(".ml"); at != std::string_view::npos; at = value.find(".ml", at + 1)) {
    if (at + 3 == value.size() || !is_key_letter(value[at + 3])) return true;
  }
  return false;
}

using Keys = std::set<std::string_view>;

/// The words before colons. Finding them takes no parser, so it works on a file that the parser refuses.
struct KeySurvey {
  Keys all;
  Keys outermost;  ///< At the start of a line.
  Keys with_number;
  Keys with_ml_file;

  explicit KeySurvey(std::string_view text) {
    for (std::size_t colon = text.find(':'), next = 0; colon != std::string_view::npos; colon = next) {
      next = text.find(':', colon + 1);
      add(text.substr(0, colon), text.substr(colon + 1, next - colon - 1));
    }
  }

 private:
  void add(std::string_view before, std::string_view value) {
    before = before.substr(0, before.find_last_not_of("\"' \t") + 1);
    const std::string_view key(std::find_if_not(before.rbegin(), before.rend(), is_key_letter).base(),
                               before.end());
    before.remove_suffix(key.size());
    all.insert(key);
    if (before.empty() || before.ends_with('\n')) outermost.insert(key);
    const std::size_t first = value.find_first_not_of("\"' \t");
    if (first < value.size() && std::isdigit(static_cast<unsigned char>(value[first])) != 0)
      with_number.insert(key);
    if (names_ml_file(value)) with_ml_file.insert(key);
  }
};

/// One slip of the keyboard is allowed for, and no more: `resources` is a key of its own.
bool has_key(const Keys& keys, const std::string& meant) {
  return std::ranges::any_of(keys, [&](std::string_view key) {
    return key.size() + 1 >= meant.size() && key.size() <= meant.size() + 1 &&
           !did_you_mean(key, {meant}).empty();
  });
}

/// Many tools have `sources`, `components` or `backend`. These combinations are a spec's alone.
bool has_marks_of_spec(const KeySurvey& keys) {
  const bool has_format = has_key(keys.with_number, "format");
  const auto is_outermost = [&](const char* key) { return has_key(keys.outermost, key); };
  if (has_key(keys.with_ml_file, "sources") && (has_format || is_outermost("sources"))) return true;
  if (has_key(keys.all, "verifier") && has_key(keys.all, "ideal")) return true;
  if (has_key(keys.all, "clients") && keys.all.contains("functor")) return true;
  return has_format && is_outermost("format") &&
         (keys.all.size() == 1 ||
          std::ranges::any_of(std::array{"sources", "backend", "components", "clients", "proofs"},
                              is_outermost));
}

/// Of a broken file, little may be left to go by: its name and its keys must not speak more for another tool.
bool resembles_spec(const fs::path& path, const Keys& outermost) {
  const auto own = std::ranges::count_if(
      outermost, [](std::string_view key) { return std::ranges::find(kSpecKeys, key) != kSpecKeys.end(); });
  const auto signs = own + (path.filename() == "spec.yaml" || path.filename() == "spec.yml" ? 1 : 0);
  return signs > 0 && signs >= std::ssize(outermost) - own;
}

bool is_yaml_map(const fs::path& path) {
  try {
    const Source source = read_spec(path);
    return yaml::parse(source)->kind == yaml::Node::Kind::Map;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

bool is_meant_as_spec(const fs::path& path) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error || size > kMostScannedBytes) return true;
  const std::string bytes = first_bytes(path, size);
  if (bytes.size() != size || bytes.find("authcheck.schema.json") < bytes.find('\n')) return true;
  const std::string text = ascii_of(bytes);
  const KeySurvey keys(text);
  return has_marks_of_spec(keys) || (resembles_spec(path, keys.outermost) && !is_yaml_map(path));
}

}  // namespace authcheck::checker
