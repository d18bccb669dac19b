#include "obligations/resolve/kit.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/base/spelling.h"
#include "model/typing/unify.h"
#include "model/typing/units.h"
#include "obligations/resolve/interface.h"

namespace authcheck::obligations {
namespace {

struct StandardCombinator {
  std::size_t arity;
  std::string_view type;
  bool is_required;
};

const std::map<std::string, StandardCombinator> kStandard{
    {"string", {0, "string evi", true}},
    {"int", {0, "int evi", true}},
    {"auth", {0, "'a auth evi", true}},
    {"pair", {2, "'a evi -> 'b evi -> ('a * 'b) evi", true}},
    {"sum", {2, "'a evi -> 'b evi -> [ `left of 'a | `right of 'b ] evi", true}},
    {"bool", {0, "bool evi", false}},
    {"unit", {0, "unit evi", false}},
    {"option", {1, "'a evi -> 'a option evi", false}},
    {"list", {1, "'a evi -> 'a list evi", false}}};

/// By name, the combinators that have laws, with their arities.
using Arities = std::map<std::string, std::size_t>;

/// What the type `t1 evi -> ... -> tn evi -> t evi` says of a value.
struct Signature {
  std::size_t arity = 0;
  bool is_tuple = false;  ///< `t` is `t1 * ... * tn`, and these are any types.
  bool is_new = false;    ///< `t` is no variable, string or int, as the types of most helpers are.
};

/// A backend may call its types anything, or not declare them. So `t m`, `t auth` and `t evi` are unknowns
/// for each `t` of a sample, and the values must agree on them.
class KitChecker {
  using Type = typing::Type;

 public:
  KitChecker(const Loader& loader, const KitModule& module, Side side)
      : loader_(loader), world_(loader.units().world()), types_(world_.types), module_(module), side_(side) {}

  core::Symbol check_run() {
    constexpr Sides<std::string_view> kRun{"'a m -> string list * 'a", "'a m -> string list -> 'a option",
                                           "'a m -> 'a"};
    return value("run", {m(b_), run_result(b_)}, kRun[side_]);
  }

  Kit check_all_but_run(const Arities& combinators) {
    Type* a = a_;
    Type* b = b_;
    Kit kit{.arities = combinators};
    for (Type* t : {a, b}) kit.return_ = value("return", {t, m(t)}, "'a -> 'a m");
    kit.bind = value("bind", {m(a), types_.arrow(a, m(b)), m(b)}, "'a m -> ('a -> 'b m) -> 'b m");
    for (Type* t : {a, b}) check_use(kit, t);
    // The others are held to what the simplest say of evidence.
    for (const char* name : {"string", "int"}) check_combinator(kit, name, 0);
    for (const auto& [name, arity] : combinators) check_combinator(kit, name, arity);
    return kit;
  }

  /// Nothing unless the value at `path` has the type of a combinator.
  std::optional<Signature> signature_of(const std::string& path) {
    const auto found = find(path);
    if (!found) return std::nullopt;
    std::vector<Type*> carried;
    for (std::size_t arity = 0; arity <= split_arrows(types_, type_of(*found)).parameters.size(); ++arity) {
      std::vector<Type*> parts;
      Kit unused;
      carried.clear();
      while (parts.size() <= arity) {
        check_use(unused, carried.emplace_back(types_.variable()));
        parts.push_back(evi(carried.back()));
      }
      typing::Instance instance;
      const std::size_t guesses = types_.guesses();
      if (typing::unify(types_, types_.instantiate(type_of(*found), instance, true), arrows(parts)) &&
          types_.guesses() == guesses)
        return describe(carried);
    }
    return std::nullopt;
  }

 private:
  static Type* type_of(const typing::Located& found) { return found.member->as<typing::Value>()->type; }

  [[nodiscard]] std::optional<typing::Located> find(const std::string& name) const {
    return typing::locate(loader_.units().module(module_.module.unit), typing::Space::Value,
                          module_.prefix + name);
  }

  /// `parts` are the parameters and then the result.
  Type* arrows(const std::vector<Type*>& parts) {
    Type* type = parts.back();
    for (std::size_t i = parts.size() - 1; i-- > 0;) type = types_.arrow(parts[i], type);
    return type;
  }

  Signature describe(std::vector<Type*> arguments) {
    Type* result = types_.expand(arguments.back());
    arguments.pop_back();
    const auto is = [&](Type* type) { return result->declaration == type->declaration; };
    const auto is_variable = [&](Type* type) { return types_.expand(type)->kind == Type::Kind::Variable; };
    return {
        .arity = arguments.size(),
        .is_tuple = std::ranges::all_of(arguments, is_variable) &&
                    typing::variables_of(result).size() == arguments.size() &&
                    typing::equal(types_, result, types_.tuple(arguments)),
        .is_new = !is_variable(result) && !is(world_.predefined.string) && !is(world_.predefined.integer)};
  }

  Type* carried_by(const std::string& name, const std::vector<Type*>& arguments) {
    const typing::Predefined& predefined = world_.predefined;
    if (name == "string") return predefined.string;
    if (name == "int") return predefined.integer;
    if (name == "bool") return predefined.boolean;
    if (name == "unit") return predefined.unit;
    if (name == "auth") return auth(a_);
    if (name == "option") return world_.option_of(a_);
    if (name == "list") return world_.list_of(a_);
    if (name == "sum") return types_.row({{{"left", true, true}, a_}, {{"right", true, true}, b_}}, true);
    return types_.tuple(arguments);
  }

  void check_combinator(Kit& kit, const std::string& name, std::size_t arity) {
    std::vector<Type*> arguments{a_, b_};
    while (arguments.size() < arity) check_use(kit, arguments.emplace_back(abstract("'c")));
    arguments.resize(arity);
    std::vector<Type*> parts;
    parts.reserve(arity + 1);
    for (Type* argument : arguments) parts.push_back(evi(argument));
    Type* carried = carried_by(name, arguments);
    parts.push_back(evi(carried));
    check_use(kit, carried);
    kit.evidence[name] = value(std::string(kEvidence) + name, parts, type_of_combinator(name, arity));
  }

  Type* abstract(const char* name) { return types_.named(world_.declare({.name = name})); }
  Type* unknown(char family, Type* argument) {
    Type*& type = unknowns_[{family, argument}];
    if (type == nullptr) type = types_.variable();
    return type;
  }
  Type* m(Type* t) { return unknown('m', t); }
  Type* auth(Type* t) { return unknown('a', t); }
  Type* evi(Type* t) { return unknown('e', t); }

  Type* run_result(Type* t) {
    Type* proof = world_.list_of(world_.predefined.string);
    if (side_ == Side::Ideal) return t;
    return side_ == Side::Prover ? types_.tuple({proof, t}) : types_.arrow(proof, world_.option_of(t));
  }

  void check_use(Kit& kit, Type* t) {
    kit.auth = value("auth", {evi(t), t, auth(t)}, "'a evi -> 'a -> 'a auth");
    kit.unauth = value("unauth", {evi(t), auth(t), m(t)}, "'a evi -> 'a auth -> 'a m");
  }

  core::Symbol value(const std::string& name, const std::vector<Type*>& parts, std::string_view wanted) {
    const auto found = find(name);
    const std::string whose =
        fmt::format("the backend's {}, {},", obligations::name(side_), module_.module.text);
    if (!found) throw InputError(module_.place, fmt::format("{} has no value {} : {}", whose, name, wanted));
    Type* actual = type_of(*found);
    const std::string spelt = typing::Printer()(actual);
    if (!typing::unify(types_, types_.instantiate(actual), arrows(parts))) {
      throw InputError(
          found->member->place,
          fmt::format("in {} the value {} has type {}, which is not {} for the types of its other values",
                      whose, name, spelt, wanted));
    }
    return loader_.find(module_.module, module_.prefix + name).value();
  }

  const Loader& loader_;
  typing::World& world_;
  typing::Types& types_;
  const KitModule& module_;
  Side side_;
  std::map<std::pair<char, Type*>, Type*> unknowns_;
  Type* a_ = abstract("'a");
  Type* b_ = abstract("'b");
};

/// If all other values agree, `run` is to blame. If they do not, `run` says which of them is right.
Kit resolve_kit(const Loader& loader, const KitModule& module, Side side, const Arities& combinators) {
  KitChecker checker(loader, module, side);
  Kit kit;
  try {
    kit = checker.check_all_but_run(combinators);
  } catch (const InputError&) {
    KitChecker from_run(loader, module, side);
    from_run.check_run();
    from_run.check_all_but_run(combinators);
    throw;
  }
  kit.run = checker.check_run();
  return kit;
}

void list_values(const typing::Module& module, const std::string& prefix, std::vector<std::string>& paths) {
  for (const typing::Member& member : module.members.all()) {
    const std::string path = prefix + std::string(member.name);
    if (member.as<typing::Value>() != nullptr) paths.push_back(path);
    const auto* inner = member.as<const typing::Module*>();
    if (inner != nullptr && (*inner)->library.empty()) list_values(**inner, path + ".", paths);
  }
}

/// The paths of the values of a side, at any depth.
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
    for (const auto& [name, standard] : kStandard) {
      if (standard.is_required) lawful.emplace(name, standard.arity);
    }
  }

  void consider(const std::string& path) {
    const std::string name = path.substr(kEvidence.size());
    if (lawful.contains(name) || lawless.contains(path)) return;
    const auto has = [&](Side side) {
      return loader_.find(modules_[side].module, modules_[side].prefix + path);
    };
    const auto signature = [&](Side side) {
      return KitChecker(loader_, modules_[side], side).signature_of(path);
    };
    const std::optional<Signature> writer = signature(Side::Prover);
    const std::optional<Signature> codec = signature(Side::Verifier);
    const auto standard = kStandard.find(name);
    const bool everywhere = std::ranges::all_of(kSides, [&](Side side) { return has(side).has_value(); });
    if (standard != kStandard.end() && (writer || codec || (has(Side::Prover) && has(Side::Verifier)))) {
      lawful.emplace(name, standard->second.arity);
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
    const bool is_nested = path.find('.', kEvidence.size()) != std::string::npos;
    if (signature.is_tuple && !is_nested && signature.arity <= kMaxArity &&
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

std::string type_of_combinator(const std::string& name, std::size_t arity) {
  if (const auto standard = kStandard.find(name); standard != kStandard.end())
    return std::string(standard->second.type);
  std::vector<std::string> variables;
  while (variables.size() < arity)
    variables.push_back(fmt::format("'{:c}", static_cast<char>('a' + variables.size())));
  return fmt::format("{} evi -> ({}) evi", fmt::join(variables, " evi -> "), fmt::join(variables, " * "));
}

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

}  // namespace authcheck::obligations
