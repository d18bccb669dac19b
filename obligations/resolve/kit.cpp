#include "obligations/resolve/kit.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "model/base/spelling.h"
#include "model/typing/units.h"
#include "obligations/resolve/kit_types.h"

namespace authcheck::obligations {
namespace {

/// Modules may share their submodules, so the paths in them can be many more than the lines.
constexpr int kMaxNesting = 2;

void list_values(const typing::Module& module, const std::string& prefix, std::vector<std::string>& paths) {
  for (const typing::Member& member : module.members.all()) {
    const std::string path = prefix + std::string(member.name);
    if (member.as<typing::Value>() != nullptr) paths.push_back(path);
    const auto* inner = member.as<const typing::Module*>();
    const bool is_shallow = std::ranges::count(prefix, '.') < kMaxNesting;
    if (inner != nullptr && (*inner)->library.empty() && is_shallow) list_values(**inner, path + ".", paths);
  }
}

/// The paths of the values of a side, and of its submodules.
std::vector<std::string> list_values(const Loader& loader, const KitModule& module, Side side) {
  const auto inside = [](const typing::Module& outer, std::string_view prefix) {
    if (prefix.empty()) return &outer;
    prefix.remove_suffix(1);
    return *typing::locate(outer, typing::Space::Module, prefix).value().member->as<const typing::Module*>();
  };
  const typing::Module* whole = inside(loader.units().module(module.module.unit), module.prefix);
  for (const typing::Module* part : {whole, inside(*whole, kEvidence)}) {
    if (!part->unlisted) continue;
    throw InputError(module.place,
                     fmt::format("the backend's {} includes {}, so it is not known what it offers",
                                 name(side), part->opaque));
  }
  std::vector<std::string> paths;
  list_values(*whole, "", paths);
  return paths;
}

/// Sorts the further members of `Authenticatable` into combinators and helpers.
///
/// A writer is any function to strings, and helpers often write strings or ints, so a type alone does not
/// make a combinator. A value is one if every side has it, or if it would give evidence to a new type.
class Combinators {
 public:
  Combinators(const Loader& loader, const Sides<KitModule>& modules) : loader_(loader), modules_(modules) {
    for (const char* name : {"auth", "pair", "sum", "string", "int"})
      lawful.emplace(name, standard_arity(name).value());
  }

  void consider(const std::string& path) {
    const std::string name = path.substr(kEvidence.size());
    if (lawful.contains(name) || lawless.contains(path)) return;
    const auto has = [&](Side side) {
      return loader_.find(modules_[side].module, modules_[side].prefix + path);
    };
    const auto signature = [&](Side side) { return signature_of(loader_, modules_[side], side, path); };
    const std::optional<Signature> writer = signature(Side::Prover);
    const std::optional<Signature> codec = signature(Side::Verifier);
    const std::optional<std::size_t> standard = standard_arity(name);
    const bool everywhere = std::ranges::all_of(kSides, [&](Side side) { return has(side).has_value(); });
    if (standard && (writer || codec || (has(Side::Prover) && has(Side::Verifier)))) {
      lawful.emplace(name, *standard);
    } else if (codec && (everywhere || codec->is_new)) {
      add(path, *codec);
    } else if (writer && !has(Side::Verifier) && (writer->is_tuple || (writer->is_new && has(Side::Ideal)))) {
      add(path, *writer);
    } else {
      return;
    }
    for (const Side side : kSides) {
      if (has(side)) continue;
      throw InputError(
          modules_[side].place,
          fmt::format("the backend's {}, {}, has no value {}, though another side offers that combinator",
                      obligations::name(side), modules_[side].module.text, path));
    }
  }

  Arities lawful;
  std::set<std::string> lawless;  ///< By path.

 private:
  /// The laws need each type to have one combinator, since nothing else shows that two write the same.
  void add(const std::string& path, const Signature& signature) {
    const auto is_taken = [&](const auto& other) { return other.second == signature.arity; };
    const bool is_word = std::ranges::all_of(
        path.substr(kEvidence.size()), [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
    if (signature.is_tuple && is_word && signature.arity <= kMaxArity &&
        std::ranges::none_of(lawful, is_taken)) {
      lawful.emplace(path.substr(kEvidence.size()), signature.arity);
    } else {
      lawless.insert(path);
    }
  }

  const Loader& loader_;
  const Sides<KitModule>& modules_;
};

}  // namespace

void require_structure(const Loader& loader, const LoadedModule& module, Place place) {
  const typing::Module& type = loader.units().module(module.unit);
  if (type.kind == typing::Module::Kind::Functor) {
    throw InputError(place, module.text + " is a functor: apply it to its arguments");
  }
  if (type.kind == typing::Module::Kind::Opaque) {
    std::vector<std::string> others = loader.units().environment().names(typing::Space::Module);
    std::erase(others, type.library);
    throw InputError(place, type.opaque + " is not in the sources, or is outside the supported OCaml" +
                                did_you_mean(type.library, others));
  }
}

Sides<Kit> resolve_kits(const Loader& loader, const Sides<KitModule>& modules) {
  Combinators combinators(loader, modules);
  Sides<std::vector<std::string>> values;
  for (const Side side : kSides) {
    require_structure(loader, modules[side].module, modules[side].place);
    resolve_kit(loader, modules[side], side, combinators.lawful);
    values[side] = list_values(loader, modules[side], side);
  }
  for (const Side side : {Side::Verifier, Side::Prover}) {
    for (const std::string& path : values[side]) {
      if (path.starts_with(kEvidence)) combinators.consider(path);
    }
  }
  Sides<Kit> kits;
  for (const Side side : kSides) {
    const KitModule& module = modules[side];
    Kit& kit = kits[side] = resolve_kit(loader, module, side, combinators.lawful);
    for (const std::string& path : values[side])
      kit.further.emplace(path, loader.find(module.module, module.prefix + path).value());
    for (const char* path : {"return", "bind", "auth", "unauth", "run"}) kit.further.erase(path);
    for (const auto& [name, symbol] : kit.evidence) kit.further.erase(std::string(kEvidence) + name);
    for (const std::string& path : combinators.lawless) kit.lawless.emplace(path, kit.further.at(path));
  }
  return kits;
}

std::map<std::string, Derived> find_derived(const Loader& loader, const Sides<KitModule>& modules,
                                            const Backend& backend) {
  std::map<std::string, Derived> all;
  for (const std::string& path : backend.on_every_side()) {
    for (const Derived& kind : kDerivedKinds) {
      const auto fits = [&](Side side) { return is_derived(loader, modules[side], side, path, kind); };
      if (path.find('.') == std::string::npos && std::ranges::all_of(kSides, fits)) all.emplace(path, kind);
    }
  }
  return all;
}

}  // namespace authcheck::obligations
