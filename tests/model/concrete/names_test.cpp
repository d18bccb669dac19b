// The names of the prelude against those of real OCaml. One too many or too few changes what an `open` hides.

#include <fmt/format.h>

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

/// From `ocamlc -i`, which starts each item of the outermost signature on a line of its own.
std::set<Name> real_names(const std::string& module, const Compiler& compiler) {
  static const std::regex kItem(
      R"(^(val|external|exception|module type|module|class type|type|and) (?:nonrec )?(?:[!+-]*'\w+ |\([!+-]*'[^)]*\) )?(?:\( (\S+) \)|([\w']+)))");
  static const std::map<std::string, Space> kSpaces{
      {"val", Space::Value}, {"external", Space::Value}, {"exception", Space::Constructor},
      {"type", Space::Type}, {"module", Space::Module},  {"module type", Space::ModuleType},
      {"and", Space::Type},  {"class type", Space::Type}};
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
    const bool can_be_named = !member.name.starts_with(typing::kHiddenName);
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
  Loader loader(nullptr, with_libraries({release, release}));
  const LoadedModule stdlib = loader.add_module(source("module", "Stdlib"));
  for (const typing::Member& member : loader.units().module(stdlib.unit).members.all()) {
    const auto* module = member.as<const typing::Module*>();
    if (module != nullptr && member.name != typing::kHiddenName) modules.emplace_back(member.name);
  }
  CHECK(modules.size() > 20);
  modules.insert(modules.end(), {"Stdlib", "Digest", "Map", "Set", "Map.Make (Int)", "Set.Make (Int)", "Arg",
                                 "Filename", "Float", "Gc", "Scanf"});
  for (const std::string& module : modules) {
    const LoadedModule loaded = loader.add_module(source("module", module));
    check_module(loader.units().module(loaded.unit), module, compiler);
  }
}

TEST_CASE("each module of the prelude has the names of the real one") {
  check_names(kWithLibraries,
              {"Sha1", "Sha256", "Sha512", "Base64", "Cryptokit", "Cryptokit.Hash", "Cryptokit.Hexa",
               "Cstruct", "Cstruct.BE", "Cstruct.LE", "Hex", "Mirage_crypto", "Mirage_crypto.Hash",
               "Mirage_crypto.Hash.SHA256", "Z", "Z.Compare"});
}

TEST_CASE("each value of a model has the real one's type, or a more general one") {
  static const std::regex kValue(R"((?:^|\n)(?:val|external) (\( \S+ \)|[\w']+) :((?:[^\n=]|\n )*))");
  for (const std::string module :
       {"Int32", "Int64", "Digest", "List", "Array", "Bytes", "Buffer", "Seq", "Result", "Either", "Sha256",
        "Base64", "Cstruct", "Cstruct.BE", "Hex", "Z", "Cryptokit", "Mirage_crypto.Hash"}) {
    const std::string real = interface_of(source("names.ml", "include " + module), kWithLibraries);
    Loader loader(nullptr, with_libraries());
    const typing::Module& model = loader.units().module(loader.add_module(source("module", module)).unit);
    for (std::sregex_iterator value(real.begin(), real.end(), kValue), end; value != end; ++value) {
      const std::string name = value->str(1);
      if (!typing::locate(model, Space::Value, name[0] == '(' ? name.substr(2, name.size() - 4) : name))
        continue;
      INFO(module << '.' << name);
      CHECK_NOTHROW(loader.add_module(
          source("value", fmt::format("struct open {0} module M : sig val {1} : {2} end = {0} end", module,
                                      name, value->str(2)))));
    }
  }
}

TEST_CASE("each module of the prelude has the names of the other ocamlc's", "[.other]") {
  if (const auto compiler = other_compiler()) check_names(*compiler, {"Digest.MD5"});
}

}  // namespace
}  // namespace authcheck::test
