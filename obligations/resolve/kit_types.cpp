#include "obligations/resolve/kit_types.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/typing/unify.h"
#include "model/typing/units.h"
#include "obligations/resolve/interface.h"

namespace authcheck::obligations {
namespace {

struct StandardCombinator {
  std::size_t arity;
  std::string_view type;
};

const std::map<std::string, StandardCombinator> kStandard{
    {"string", {0, "string evi"}},
    {"int", {0, "int evi"}},
    {"auth", {0, "'a auth evi"}},
    {"pair", {2, "'a evi -> 'b evi -> ('a * 'b) evi"}},
    {"sum", {2, "'a evi -> 'b evi -> [ `left of 'a | `right of 'b ] evi"}},
    {"bool", {0, "bool evi"}},
    {"unit", {0, "unit evi"}},
    {"option", {1, "'a evi -> 'a option evi"}},
    {"list", {1, "'a evi -> 'a list evi"}}};

/// A backend may call its types anything, or not declare them. So `t m`, `t auth` and `t evi` are unknowns
/// for each `t` of a sample, and the values must agree on them.
class KitChecker {
  using Type = typing::Type;

 public:
  KitChecker(const Loader& loader, const KitModule& module, Side side)
      : loader_(loader), world_(loader.units().world()), types_(world_.types), module_(module), side_(side) {}

  void check_run(Kit& kit) {
    Type* proof = module_.proof != nullptr ? module_.proof : world_.list_of(world_.predefined.string);
    const std::string spelt = typing::variables_of(proof).empty() ? typing::Printer()(proof) : "string list";
    const Sides<std::string> wanted{"'a m -> " + spelt + " * 'a", "'a m -> " + spelt + " -> 'a option",
                                    "'a m -> 'a"};
    kit.gives_option = side_ != Side::Verifier || !module_.may_raise || !has_type("run", {m(b_), proof, b_});
    const Sides<Type*> result{types_.tuple({proof, b_}),
                              types_.arrow(proof, kit.gives_option ? world_.option_of(b_) : b_), b_};
    kit.run = value("run", {m(b_), result[side_]}, wanted[side_]);
  }

  bool is_derived(const std::string& path, const Derived& kind) {
    Kit unused;
    Type* truth = world_.predefined.boolean;
    for (Type* t : {a_, b_, truth}) value("return", {t, m(t)}, "'a -> 'a m"), check_use(unused, t);
    if (kind.is_equality) return has_type(path, {auth(a_), auth(a_), kind.is_monadic ? m(truth) : truth});
    Type* function = types_.arrow(a_, kind.is_monadic ? m(b_) : b_);
    return has_type(path, {kind.is_flipped ? function : m(a_), kind.is_flipped ? m(a_) : function, m(b_)});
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

  bool has_type(const std::string& name, const std::vector<Type*>& parts) {
    const auto found = find(name);
    return found && typing::unify(types_, types_.instantiate(type_of(*found)), arrows(parts));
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
    if (!has_type(name, parts)) {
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

}  // namespace

std::optional<Signature> signature_of(const Loader& loader, const KitModule& module, Side side,
                                      const std::string& path) {
  return KitChecker(loader, module, side).signature_of(path);
}

bool is_derived(const Loader& loader, const KitModule& module, Side side, const std::string& path,
                const Derived& kind) {
  return KitChecker(loader, module, side).is_derived(path, kind);
}

std::optional<std::size_t> standard_arity(const std::string& name) {
  const auto standard = kStandard.find(name);
  return standard == kStandard.end() ? std::nullopt : std::optional(standard->second.arity);
}

std::string type_of_combinator(const std::string& name, std::size_t arity) {
  if (const auto standard = kStandard.find(name); standard != kStandard.end())
    return std::string(standard->second.type);
  std::vector<std::string> variables;
  while (variables.size() < arity)
    variables.push_back(fmt::format("'{:c}", static_cast<char>('a' + variables.size())));
  return fmt::format("{} evi -> ({}) evi", fmt::join(variables, " evi -> "), fmt::join(variables, " * "));
}

/// If all other values agree, `run` is to blame. If they do not, `run` says which of them is right.
Kit resolve_kit(const Loader& loader, const KitModule& module, Side side, const Arities& combinators) {
  KitChecker checker(loader, module, side);
  Kit kit;
  try {
    kit = checker.check_all_but_run(combinators);
  } catch (const InputError&) {
    KitChecker from_run(loader, module, side);
    from_run.check_run(kit);
    from_run.check_all_but_run(combinators);
    throw;
  }
  checker.check_run(kit);
  return kit;
}

}  // namespace authcheck::obligations
