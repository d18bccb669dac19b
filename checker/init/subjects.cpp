#include "checker/init/subjects.h"

#include <fmt/format.h>
#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <map>
#include <set>

#include "checker/init/functions.h"
#include "checker/init/proofs.h"
#include "checker/init/sides.h"
#include "model/typing/unify.h"
#include "model/typing/units.h"
#include "model/wrappers.h"

namespace authcheck::checker {
namespace {

/// Aliases can multiply the paths to a module.
constexpr std::size_t kMostModules = 10000;

void add_with_submodules(const NamedModule& found, std::vector<NamedModule>& modules) {
  if (modules.size() >= kMostModules || !found.module->library.empty() ||
      (found.is_functor() && found.module->result == nullptr))
    return;
  modules.push_back(found);
  for (const typing::Member& member : found.module->members.all()) {
    const auto* inner = member.as<const typing::Module*>();
    if (member.space == typing::Space::Module && inner != nullptr)
      add_with_submodules({fmt::format("{}.{}", found.path, member.name), *inner}, modules);
  }
}

/// A source goes by its own name, as in a repro file, unless another has the same.
std::vector<NamedModule> modules_of(const typing::Units& units, const std::vector<SourceFile>& sources) {
  std::multiset<std::string> names;
  for (const SourceFile& file : sources) names.insert(module_name(*file.implementation));
  std::vector<NamedModule> modules;
  for (const SourceFile& file : sources) {
    const std::string name = module_name(*file.implementation);
    for (std::uint32_t unit = 0; unit < units.size(); ++unit) {
      if (units.text(unit).name == full_name(file.stanza, name))
        add_with_submodules({names.count(name) == 1 ? name : units.text(unit).name, &units.module(unit)},
                            modules);
    }
  }
  return modules;
}

/// A hash that fits a functor's parameter. Empty if it asks for more than a hash.
std::string hash_for(typing::World& world, const typing::Module& parameter) {
  if (parameter.members.find(typing::Space::Value, "digestv_string") != nullptr) return "Digestif.SHA256";
  if (parameter.members.find(typing::Space::Value, "digesti") != nullptr) return "Mirage_crypto.Hash.SHA256";
  const std::vector<typing::Member>& members = parameter.members.all();
  const auto* value = members.size() == 1 ? members[0].as<typing::Value>() : nullptr;
  typing::Type* hash = world.types.arrow(world.predefined.string, world.predefined.string);
  return value != nullptr && typing::equal(world.types, value->type, hash)
             ? fmt::format("struct let {} = Authcheck.hash end", members[0].name)
             : "";
}

class ProofsWriter {
 public:
  explicit ProofsWriter(typing::World& world) : world_(world) {}

  void add_structure(const NamedModule& found) { add(found.path, *found.module, found.path, ""); }

  void add_functor(const NamedModule& found) {
    if (found.module->parameter == nullptr) return;
    const std::string hash = hash_for(world_, *found.module->parameter);
    add(found.path, *found.module->result, "M",
        fmt::format("let module M = {} ({}) in ", found.path, hash.empty() ? "..." : hash),
        hash.empty() ? "the argument of " + found.path : "");
  }

  [[nodiscard]] bool is_empty() const { return finished_.empty() && unfinished_.empty(); }

  void write_to(GuessedSubjects& subjects) const {
    if (!is_empty())
      subjects.keys.push_back((finished_.empty() ? "# proofs:\n" : "proofs:\n") + finished_ + unfinished_);
    subjects.missing = missing_;
  }

 private:
  void add(const std::string& owner, const typing::Module& module, const std::string& path,
           const std::string& binding, const std::string& lack = "") {
    for (const ProofGuess& guess : guess_proofs(world_.types, module, path)) {
      const typing::Member& verifier = *module.members.find(typing::Space::Value, guess.verifier);
      if (!seen_.emplace(verifier.place.source, verifier.place.begin).second) continue;
      std::vector<std::string> lacks(lack.empty() ? 0 : 1, lack);
      const std::string name = lower_case(owner + "." + guess.verifier);
      std::vector<std::string> lines{name + ":"};
      for (const auto& [key, code] : guess.keys) {
        if (code.empty()) lacks.push_back(fmt::format("`{}`", key));
        YAML::Emitter value;
        value << binding + (!code.empty()     ? code
                            : key == "commit" ? "fun data -> ..."
                                              : "fun data query -> ...");
        lines.push_back(fmt::format("  {}: {}", key, value.c_str()));
      }
      for (const std::string& line : lines)
        (lacks.empty() ? finished_ += "  " : unfinished_ += "#   ") += line + "\n";
      if (!lacks.empty())
        missing_.push_back(fmt::format("for {}.{}: {}", owner, guess.verifier, fmt::join(lacks, ", ")));
    }
  }

  typing::World& world_;
  std::set<std::pair<const Source*, std::uint32_t>> seen_;  ///< An alias or an `include` repeats a function.
  std::string finished_;
  std::string unfinished_;
  std::vector<std::string> missing_;
};

}  // namespace

GuessedSubjects guess_subjects(const obligations::SpecText& spec) {
  Loader loader(nullptr, spec.build);
  loader.add_files(spec.sources);
  const std::vector<NamedModule> modules = modules_of(loader.units(), spec.sources);
  GuessedSubjects subjects{guess_sides(loader.units().world(), modules, !spec.build.authentikit.empty())};

  ProofsWriter proofs(loader.units().world());
  for (const NamedModule& module : modules) {
    if (!module.is_functor()) proofs.add_structure(module);
  }
  // Where the sources apply a functor themselves, that says which hash is meant.
  const bool tries_functors = proofs.is_empty();
  for (const NamedModule& module : modules) {
    if (tries_functors && module.is_functor()) proofs.add_functor(module);
  }
  proofs.write_to(subjects);
  return subjects;
}

}  // namespace authcheck::checker
