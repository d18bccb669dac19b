// The names of the prelude against those of real OCaml. One too many or too few changes what an `open` hides.

#include <catch2/catch.hpp>
#include <map>
#include <regex>
#include <set>
#include <sstream>

#include "model/typing/units.h"
#include "tests/real_ocaml.h"

namespace authcheck::test {
namespace {

using typing::Space;
using Name = std::pair<Space, std::string>;

/// The name of each member that no text can spell.
constexpr std::string_view kHidden = "(hidden)";

/// From `ocamlc -i`, which starts each item of the outermost signature on a line of its own.
std::set<Name> real_names(const std::string& module, const Compiler& compiler) {
  static const std::regex kItem(
      R"(^(val|external|exception|module type|module|type|and) (?:nonrec )?(?:[!+-]*'\w+ |\([!+-]*'[^)]*\) )?(?:\( (\S+) \)|([\w']+)))");
  static const std::map<std::string, Space> kSpaces{
      {"val", Space::Value}, {"external", Space::Value}, {"exception", Space::Constructor},
      {"type", Space::Type}, {"module", Space::Module},  {"module type", Space::ModuleType},
      {"and", Space::Type}};
  std::istringstream lines(interface_of(source("names.ml", "include " + module), compiler));
  std::set<Name> names;
  std::smatch item;
  for (std::string line; std::getline(lines, line);) {
    if (std::regex_search(line, item, kItem))
      names.emplace(kSpaces.at(item[1]), item[2].str() + item[3].str());
  }
  return names;
}

/// Constructors and fields come with their types. The compiler itself defines some types, outside any module.
bool is_listed_by_itself(const typing::Member& member, const std::string& module) {
  static const std::set<std::string_view> kPredefined{
      "array",      "bytes",  "continuation", "eff",      "extension_constructor",
      "floatarray", "iarray", "lazy_t",       "nativeint"};
  if (member.space == Space::Type) return module != "Stdlib" || !kPredefined.contains(member.name);
  if (member.space == Space::Constructor) return member.as<typing::Extension>() != nullptr;
  return member.space != Space::Field;
}

void check_module(const typing::Module& model, const std::string& module, const Compiler& compiler) {
  INFO(module);
  const std::set<Name> real = real_names(module, compiler);
  CHECK_FALSE(real.empty());
  std::vector<std::string> invented;
  for (const typing::Member& member : model.members.all()) {
    const bool can_be_named = member.name != kHidden;
    if (can_be_named && is_listed_by_itself(member, module) &&
        !real.contains({member.space, std::string(member.name)}))
      invented.emplace_back(member.name);
  }
  CHECK(invented == std::vector<std::string>{});
  std::vector<std::string> forgotten;
  for (const auto& [space, name] : real) {
    if (model.members.find(space, name) == nullptr) forgotten.push_back(name);
  }
  CHECK(forgotten == std::vector<std::string>{});
}

void check_names(const Compiler& compiler, std::vector<std::string> modules) {
  const Release release = release_of(compiler);
  Loader loader(nullptr, {.releases = {release, release}});
  const LoadedModule stdlib = loader.add_module(source("module", "Stdlib"));
  for (const typing::Member& member : loader.units().module(stdlib.unit).members.all()) {
    const auto* module = member.as<const typing::Module*>();
    if (module != nullptr && member.name != kHidden) modules.emplace_back(member.name);
  }
  CHECK(modules.size() > 20);
  modules.insert(modules.end(), {"Stdlib", "Map.Make (Int)", "Set.Make (Int)", "Arg", "Digest", "Filename",
                                 "Float", "Format", "Gc", "Scanf"});
  for (const std::string& module : modules) {
    const LoadedModule loaded = loader.add_module(source("module", module));
    check_module(loader.units().module(loaded.unit), module, compiler);
  }
}

TEST_CASE("each module of the prelude has the names of the real one") { check_names({}, {"Sha256"}); }

TEST_CASE("each module of the prelude has the names of the other ocamlc's", "[.other]") {
  if (const auto compiler = other_compiler()) check_names(*compiler, {});
}

}  // namespace
}  // namespace authcheck::test
