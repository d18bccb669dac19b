#include "checker/trusted/spec/hashes.h"

#include <fmt/core.h>

#include <charconv>

#include "checker/trusted/spec/names.h"
#include "model/base/hash.h"

namespace authcheck::checker {
namespace {

bool is_qualified_name(std::string_view path) {
  const std::size_t dot = path.find('.');
  if (dot == std::string_view::npos || !is_module_name(path.substr(0, dot))) return false;
  const std::string_view rest = path.substr(dot + 1);
  return is_qualified_name(rest) ||
         (!rest.empty() && !is_module_name(rest) && is_module_name(fmt::format("M{}", rest)));
}

}  // namespace

std::vector<NamedHash> hashes_of(const yaml::Entry& entry) {
  std::vector<NamedHash> hashes;
  for (const yaml::Entry& named : entries_of(entry, "entries such as `Poseidon.digest: 32`")) {
    const std::string& path = yaml::text_of({entry.key, named.key}, "names as keys");
    const Location location = locate(named.key->place);
    if (!is_qualified_name(path))
      throw InputError(location, fmt::format("`{}` is not a name such as `Poseidon.digest`", path));
    const std::string_view digits = text_of(named, "a width in bytes");
    std::size_t width = 0;
    if (std::from_chars(digits.begin(), digits.end(), width).ptr != digits.end() || width < 1 ||
        width > kWidestDigest) {
      throw InputError(named.value->place,
                       fmt::format("the width of a hash is a number of bytes from 1 to {}, not `{}`",
                                   kWidestDigest, digits));
    }
    hashes.push_back({std::make_shared<const Source>(Source{location.path, path, location.line}), width});
  }
  return hashes;
}

}  // namespace authcheck::checker
