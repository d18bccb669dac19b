#include "obligations/resolve/kit.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/base/spelling.h"
#include "model/typing/unify.h"
#include "model/typing/units.h"

namespace authcheck::obligations {
namespace {

/// A backend may call its types anything, or not declare them. So `t m`, `t auth` and `t evi` are unknowns
/// for each `t` of a sample, and the values must agree on them.
class KitChecker {
  using Type = typing::Type;

 public:
  KitChecker(const Loader& loader, const KitModule& module, Side side)
      : loader_(loader), world_(loader.units().world()), types_(world_.types), module_(module), side_(side) {}

  core::Symbol check_run() { return value("run", {m(b_), run_result(b_)}); }

  Kit check_all_but_run(const std::vector<std::string>& optional) {
    const typing::Predefined& predefined = world_.predefined;
    Type* a = a_;
    Type* b = b_;
    Kit kit;
    for (Type* t : {a, b}) kit.return_ = value("return", {t, m(t)});
    kit.bind = value("bind", {m(a), types_.arrow(a, m(b)), m(b)});
    for (Type* t : {a, b}) check_use(kit, t);

    const auto combinator = [&](const std::string& name, std::vector<Type*> parts, Type* t) {
      parts.push_back(evi(t));
      check_use(kit, t);
      kit.evidence[name] = value("Authenticatable." + name, parts);
    };
    combinator("string", {}, predefined.string);
    combinator("int", {}, predefined.integer);
    combinator("auth", {}, auth(a));
    combinator("pair", {evi(a), evi(b)}, types_.tuple({a, b}));
    combinator("sum", {evi(a), evi(b)},
               types_.row({{{"left", true, true}, a}, {{"right", true, true}, b}}, true));
    for (const std::string& name : optional) {
      if (name == "bool" || name == "unit")
        combinator(name, {}, name == "bool" ? predefined.boolean : predefined.unit);
      if (name == "option") combinator(name, {evi(a)}, world_.option_of(a));
      if (name == "list") combinator(name, {evi(a)}, world_.list_of(a));
    }
    return kit;
  }

 private:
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
    kit.auth = value("auth", {evi(t), t, auth(t)});
    kit.unauth = value("unauth", {evi(t), auth(t), m(t)});
  }

  [[nodiscard]] std::string_view wanted(const std::string& name) const {
    static const std::map<std::string_view, std::string_view> kTypes{
        {"return", "'a -> 'a m"},
        {"bind", "'a m -> ('a -> 'b m) -> 'b m"},
        {"auth", "'a evi -> 'a -> 'a auth"},
        {"unauth", "'a evi -> 'a auth -> 'a m"},
        {"Authenticatable.auth", "'a auth evi"},
        {"Authenticatable.pair", "'a evi -> 'b evi -> ('a * 'b) evi"},
        {"Authenticatable.sum", "'a evi -> 'b evi -> [ `left of 'a | `right of 'b ] evi"},
        {"Authenticatable.string", "string evi"},
        {"Authenticatable.int", "int evi"},
        {"Authenticatable.bool", "bool evi"},
        {"Authenticatable.unit", "unit evi"},
        {"Authenticatable.option", "'a evi -> 'a option evi"},
        {"Authenticatable.list", "'a evi -> 'a list evi"}};
    constexpr Sides<std::string_view> kRun{"'a m -> string list * 'a", "'a m -> string list -> 'a option",
                                           "'a m -> 'a"};
    return name == "run" ? kRun[side_] : kTypes.at(name);
  }

  /// `parts` are the parameters and then the result.
  core::Symbol value(const std::string& name, const std::vector<Type*>& parts) {
    const std::string path = module_.prefix + name;
    const auto found =
        typing::locate(loader_.units().module(module_.module.unit), typing::Space::Value, path);
    const std::string whose =
        fmt::format("the backend's {}, {},", obligations::name(side_), module_.module.text);
    if (!found)
      throw InputError(module_.place, fmt::format("{} has no value {} : {}", whose, name, wanted(name)));
    Type* expected = parts.back();
    for (std::size_t i = parts.size() - 1; i-- > 0;) expected = types_.arrow(parts[i], expected);
    Type* actual = found->member->as<typing::Value>()->type;
    const std::string spelt = typing::Printer()(actual);
    if (!typing::unify(types_, types_.instantiate(actual), expected)) {
      throw InputError(
          found->member->place,
          fmt::format("in {} the value {} has type {}, which is not {} for the types of its other values",
                      whose, name, spelt, wanted(name)));
    }
    return loader_.find(module_.module, path).value();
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
Kit resolve_kit(const Loader& loader, const KitModule& module, Side side,
                const std::vector<std::string>& optional) {
  KitChecker checker(loader, module, side);
  Kit kit;
  try {
    kit = checker.check_all_but_run(optional);
  } catch (const InputError&) {
    KitChecker from_run(loader, module, side);
    from_run.check_run();
    from_run.check_all_but_run(optional);
    throw;
  }
  kit.run = checker.check_run();
  return kit;
}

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
  std::vector<std::string> optional{"bool", "unit", "option", "list"};
  for (const Side side : kSides) {
    const KitModule& module = modules[side];
    require_structure(loader, module.module, module.place);
    std::erase_if(optional, [&](const std::string& name) {
      return !loader.find(module.module, module.prefix + "Authenticatable." + name);
    });
  }
  Sides<Kit> kits;
  for (const Side side : kSides) kits[side] = resolve_kit(loader, modules[side], side, optional);
  return kits;
}

}  // namespace authcheck::obligations
