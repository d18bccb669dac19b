#include "checker/trusted/spec/values.h"

#include "checker/trusted/spec/names.h"

#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

bool is_constructor_path(std::string_view path) {
  const std::size_t dot = path.find('.');
  return is_module_name(path.substr(0, dot)) &&
         (dot == std::string_view::npos || is_constructor_path(path.substr(dot + 1)));
}

}  // namespace

using yaml::Entry;

SourcePtr ocaml(const Entry& entry, std::string_view expected) {
  const std::string& text = text_of(entry, expected);
  const Location start = locate(entry.value->place);
  // The text of a block starts on the line after its `|` or `>`, which may follow an anchor.
  std::size_t first = start.column - 1;
  if (start.excerpt[first] == '&')
    first = start.excerpt.find_first_not_of(' ', start.excerpt.find(' ', first));
  const bool is_block =
      first < start.excerpt.size() && (start.excerpt[first] == '|' || start.excerpt[first] == '>');
  return std::make_shared<const Source>(Source{start.path, text, start.line + (is_block ? 1 : 0)});
}

std::vector<Entry> optional_items(const Entry* entry, std::string_view expected) {
  return entry == nullptr ? std::vector<Entry>{} : items_of(*entry, expected);
}

std::string digest_constant(const Entry& item) {
  if (const auto bytes = unhex(text_of(item, "a list of digests"))) return *bytes;
  throw InputError(item.value->place,
                   "a digest under `no_preimage` is written as two hexadecimal digits for each byte");
}

std::vector<SourcePtr> exception_names(const yaml::Entry* entry) {
  constexpr std::string_view kExpected = "a list of exceptions";
  std::vector<SourcePtr> names;
  for (const yaml::Entry& item : optional_items(entry, kExpected)) {
    if (is_constructor_path(names.emplace_back(ocaml(item, kExpected))->text)) continue;
    throw InputError(
        item.value->place,
        "`rejects_with` takes the names of exceptions, such as `Tree.Malformed`, with no argument");
  }
  return names;
}

}  // namespace authcheck::checker
