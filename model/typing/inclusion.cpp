#include "model/typing/inclusion.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "model/typing/comparisons.h"
#include "model/typing/library.h"
#include "model/typing/risks.h"
#include "model/typing/substitution.h"
#include "model/typing/unify.h"

namespace authcheck::typing {
namespace {

/// Those of `E of { ... }`, whose record bears the constructor's name, as no type that is written can.
std::span<const Field> inline_fields(const Extension& extension) {
  const Declaration* record = extension.arguments.size() == 1 ? extension.arguments[0]->declaration : nullptr;
  if (record == nullptr || record->name != extension.origin->name) return {};
  return record->fields;
}

/// What a signature is for. A functor need not use all of its parameter, but a seal offers all that it lists.
enum class Purpose : std::uint8_t { Parameter, Seal };

/// Compares a module with a signature whose own types already stand for the module's.
class Matcher {
 public:
  Matcher(World& world, Substitution& substitution, Place place, Purpose purpose)
      : world_(world), types_(world.types), substitution_(substitution), place_(place), purpose_(purpose) {}

  /// In a transparent world the result is the module as the signature shows it.
  Fitted fit(const Module* actual, const Module* formal, const std::string& prefix) {
    for (const Module* side : {actual, formal}) {
      if (side->kind != Module::Kind::Opaque) continue;
      note_unmodelled(*actual, *formal);
      return {side, refusal(side->opaque, risks_within(*actual) | core::Risks{.is_hidden = true})};
    }
    if (actual->kind != formal->kind) {
      fail(fmt::format("{} is {}a functor", prefix.empty() ? "it" : prefix.substr(0, prefix.size() - 1),
                       actual->kind == Module::Kind::Functor ? "" : "not "));
    }
    if (actual->kind == Module::Kind::Structure) return fit_structure(actual, formal, prefix);
    if ((actual->parameter == nullptr) != (formal->parameter == nullptr)) {
      fail("only one of the two functors takes ()");
    }
    return world_.transparent() ? view_functor(actual, formal) : fit_functor(actual, substitution_(formal));
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const {
    throw InputError(place_, "the module does not match its signature: " + reason);
  }

  Coercion refusal(std::string what, core::Risks risks) {
    types_.guess();
    if (purpose_ == Purpose::Seal) world_.record(Hazard{.place = place_, .what = what});
    return {.kind = Coercion::Kind::Refuse, .what = std::move(what), .risks = risks};
  }

  /// Behind the signature, nothing shows which library a value is of.
  void note_unmodelled(const Module& actual, const Module& formal) {
    for (const Member& wanted : formal.members.all()) {
      if (wanted.space == Space::Value)
        world_.note_unmodelled(actual.unlisted ? "" : actual.library, wanted.name, place_);
      if (const auto* inner = wanted.as<const Module*>(); inner != nullptr && actual.unlisted)
        note_unmodelled(actual, **inner);
    }
  }

  /// For a member that the module has, or may have, but with no meaning.
  std::pair<Member, Coercion> fit_missing(const Module& actual, Member wanted, const std::string& name) {
    const Member* given = actual.members.find(wanted.space, wanted.name);
    const Missing missing = given != nullptr ? *given->as<Missing>() : Missing{actual.library};
    if (wanted.space == Space::Value) world_.note_unmodelled(missing.library, wanted.name, place_);
    const auto* formal = wanted.as<const Module*>();
    const Module* module = formal != nullptr ? *formal : nullptr;
    wanted.meaning = missing;
    core::Risks risks = actual.risks | risks_of(wanted);
    if (module != nullptr) {
      const Module* unmodelled = missing_module(world_, wanted);
      note_unmodelled(*unmodelled, *module);
      risks |= risks_within(*unmodelled);
    }
    return {wanted, refusal(fmt::format("the {} {}{}", describe(wanted.space), name, missing.reason), risks)};
  }

  /// For a member that the signature offers at a type that is not known, as `[@@deriving]` does.
  Coercion pass_untyped(const Member* given, const std::string& name) {
    if (given == nullptr || !is_stored(*given)) return {};
    if (purpose_ == Purpose::Seal) {
      // No instance of it can be followed. One that is itself refused answers for itself.
      const auto* value = given->as<Value>();
      if (value == nullptr || resolve(world_.use(*value, place_))->kind != Type::Kind::Unknown)
        world_.record(Hazard{.place = place_, .what = "the type at which this signature offers " + name});
    }
    return {.kind = Coercion::Kind::Refuse, .source = given->index, .what = name};
  }

  static bool is_stored_in(const Module& module, const Member& wanted) {
    const Member* given = module.members.find(wanted.space, wanted.name);
    return given != nullptr && is_stored(*given);
  }

  Fitted fit_structure(const Module* actual, const Module* formal, const std::string& prefix) {
    Coercion coercion{.kind = Coercion::Kind::Rebuild};
    std::vector<Member> view;
    for (const bool types : {true, false}) {  // A faulty type is the likelier cause, so it is reported first.
      for (const Member& wanted : formal->members.all()) {
        if (types && wanted.as<Declaration*>() != nullptr) fit_member(*actual, wanted, prefix);
        if (types) continue;
        auto [shown, part] = fit_member(*actual, wanted, prefix);
        if (is_stored(wanted)) {
          coercion.parts.push_back(std::move(part));
        } else if (part.kind == Coercion::Kind::Refuse && is_stored_in(*actual, wanted)) {
          coercion.hidden.push_back(std::move(part));
        }
        view.push_back(std::move(shown));
      }
    }
    std::uint32_t next = 0;
    const auto in_place = [&](const Coercion& part) {
      return part.kind == Coercion::Kind::Keep && part.comparison.type == nullptr && part.source == next++;
    };
    if (std::ranges::all_of(coercion.parts, in_place) &&
        std::ranges::count_if(actual->members.all(), is_stored) == next) {
      coercion = {};
    }
    if (!world_.transparent()) return {nullptr, std::move(coercion)};
    return {world_.new_module({.members = Members(view), .original = identity(actual)}), std::move(coercion)};
  }

  std::pair<Member, Coercion> fit_member(const Module& actual, Member wanted, const std::string& prefix) {
    const std::string name = prefix + std::string(wanted.name);
    const Member* given = actual.members.find(wanted.space, wanted.name);
    if (const Part* part = wanted.as<Part>()) {
      wanted.meaning = Part{substitution_(part->declaration), part->index};
      return {wanted, {}};
    }
    if (wanted.as<Missing>() != nullptr) return {wanted, pass_untyped(given, name)};
    if (given == nullptr && !actual.partial && wanted.history.empty())
      fail(fmt::format("it has no {} {}", describe(wanted.space), name));
    if (given == nullptr || given->as<Missing>() != nullptr) return fit_missing(actual, wanted, name);
    // OCaml still finds an exception that a later constructor of its name hides.
    if (wanted.as<Extension>() != nullptr && given->as<Part>() != nullptr)
      throw Outside{place_, fmt::format("the exception {}, which a constructor hides", name)};
    if (given->meaning.index() != wanted.meaning.index()) fail(name + " is not an exception");
    Member shown = *given;
    Coercion coercion;
    if (const auto* value = wanted.as<Value>()) {
      shown.meaning = fit_value(*given, *value, name);
      coercion.comparison = comparison_at(types_, *given->as<Value>(), shown.as<Value>()->type);
    }
    if (const auto* type = wanted.as<Declaration*>()) fit_type(**given->as<Declaration*>(), **type, name);
    if (const auto* extension = wanted.as<Extension>())
      fit_extension(*given->as<Extension>(), *extension, name);
    if (const auto* type = wanted.as<ModuleType>()) fit_module_type(*given->as<ModuleType>(), *type);
    if (const auto* module = wanted.as<const Module*>()) {
      Fitted inner = fit(*given->as<const Module*>(), *module, name + ".");
      if (inner.result != nullptr) shown.meaning = inner.result;
      coercion = std::move(inner.coercion);
    }
    coercion.source = given->index;
    return {shown, std::move(coercion)};
  }

  /// The trace sees `let name : formal = actual`.
  Value fit_value(const Member& given, const Value& formal, const std::string& name) {
    const Value& actual = *given.as<Value>();
    const Value shown{
        .type = substitution_(formal.type),
        .origin = &world_.new_variable(
            {.name = given.name, .place = given.place, .is_plain_order = actual.origin->is_plain_order})};
    Defining defining(world_, given.place, false);
    defining.binds(shown.origin, shown.type);
    const std::size_t first = world_.uses_so_far();
    const std::size_t guesses = types_.guesses();
    const Types::Deeper deeper(types_);
    if (!unify(types_, world_.use(actual, place_), world_.demand(shown.type, place_))) {
      fail(fmt::format("{} has type {}, but {} is expected", name, Printer()(actual.type),
                       Printer()(shown.type)));
    }
    if (types_.guesses() != guesses)
      world_.record(Hazard{.place = given.place, .what = "the type of " + name});
    if (world_.trace) world_.trace->code[shown.origin] = {{}, first, world_.uses_so_far()};
    return shown;
  }

  /// Whether two schemes are equal once `parameters` are replaced.
  bool same(Type* actual, Type* formal, const Instance& parameters) {
    formal = substitution_(formal);
    const Types::Deeper deeper(types_);
    for (const bool formal_is_rigid : {true, false}) {
      Instance left = parameters;
      Instance right = parameters;
      if (!unify(types_, types_.instantiate(actual, left, !formal_is_rigid),
                 types_.instantiate(formal, right, formal_is_rigid))) {
        return false;
      }
    }
    return true;
  }

  void fit_type(const Declaration& actual, const Declaration& formal, const std::string& name) {
    if (actual.parameters.size() != formal.parameters.size()) {
      fail(fmt::format("the type {} has another number of parameters", name));
    }
    if (&actual == &formal && substitution_(&formal) == &actual) return;
    Instance parameters;
    for (std::size_t i = 0; i < actual.parameters.size(); ++i) {
      Type* shared = types_.make({.rigid = true});
      parameters.emplace_back(actual.parameters[i], shared);
      parameters.emplace_back(substitution_(formal.parameters[i]), shared);
      if (formal.kind == Declaration::Kind::Abstract && formal.manifest == nullptr && formal.covariant[i] &&
          !actual.covariant[i] && actual.unsupported.empty() && !world_.transparent()) {
        fail(fmt::format("the type {} is not covariant", name));
      }
    }
    Type* self = types_.named(&actual, actual.parameters);
    const auto require = [&](Type* given, Type* wanted) {
      if (wanted == nullptr || same(given, wanted, parameters)) return;
      fail(fmt::format("the type {} is not {}", name, Printer()(substitution_(wanted))));
    };
    require(self, formal.manifest);
    require(actual.private_manifest != nullptr ? actual.private_manifest : self, formal.private_manifest);
    if (substitution_(&formal) != &actual) require(self, types_.named(&formal, formal.parameters));
    if (formal.kind != Declaration::Kind::Abstract && !same_definition(actual, formal, parameters)) {
      fail(fmt::format("the type {} is defined in another way", name));
    }
  }

  bool same_definition(const Declaration& actual, const Declaration& formal, const Instance& parameters) {
    const auto same_type = [&](Type* a, Type* b) { return same(a, b, parameters); };
    const auto same_field = [&](const Field& a, const Field& b) {
      return a.name == b.name && a.is_mutable == b.is_mutable && same_type(a.type, b.type);
    };
    const auto same_constructor = [&](const Constructor& a, const Constructor& b) {
      if (a.name != b.name || a.inline_record != b.inline_record) return false;
      if (!a.inline_record) return std::ranges::equal(a.arguments, b.arguments, same_type);
      return std::ranges::equal(a.arguments[0]->declaration->fields, b.arguments[0]->declaration->fields,
                                same_field);
    };
    return actual.kind == formal.kind && (formal.is_private || !actual.is_private) &&
           actual.unsupported == formal.unsupported &&
           std::ranges::equal(actual.fields, formal.fields, same_field) &&
           std::ranges::equal(actual.constructors, formal.constructors, same_constructor);
  }

  void fit_extension(const Extension& actual, const Extension& formal, const std::string& name) {
    const auto whole = [&](const Extension& extension) {
      std::vector<Type*> parts;
      for (const Field& field : inline_fields(extension)) parts.push_back(field.type);
      return types_.arrow(types_.tuple(parts.empty() ? extension.arguments : parts), extension.result);
    };
    const auto same_label = [](const Field& a, const Field& b) {
      return a.name == b.name && a.is_mutable == b.is_mutable;
    };
    if (!std::ranges::equal(inline_fields(actual), inline_fields(formal), same_label) ||
        !same(whole(actual), whole(formal), {})) {
      fail(fmt::format("{} has other arguments", name));
    }
  }

  void fit_module_type(ModuleType actual, ModuleType formal) {
    if (world_.transparent()) return;
    const Override binder(world_.binder, static_cast<const Binder*>(world_.new_binder()));
    substitution_.open(formal.binder);
    const Module* wanted = substitution_(formal.module);
    const Coercion coercion = seal(world_, wanted, actual, place_).coercion;
    if (coercion.kind == Coercion::Kind::Rebuild) fail("a module type is defined in another way");
  }

  Fitted fit_functor(const Module* actual, const Module* formal) {
    Fitted applied = apply(world_, actual, formal->parameter, place_);
    Substitution results(world_, world_.new_binder());
    results.identify(formal->result, applied.result, formal->binder);
    Fitted result = Matcher(world_, results, place_, purpose_).fit(applied.result, formal->result, "");
    if (applied.coercion.kind == Coercion::Kind::Keep && result.coercion.kind == Coercion::Kind::Keep)
      return {};
    return {
        nullptr,
        {.kind = Coercion::Kind::Wrap, .parts = {std::move(applied.coercion), std::move(result.coercion)}}};
  }

  Fitted view_functor(const Module* actual, const Module* formal) {
    if (formal->expand && identity(formal) == identity(actual)) return {actual, {}};
    if (formal->expand) throw Outside{place_, "`module type of` on a functor"};
    formal = substitution_(formal);
    Module view{.kind = Module::Kind::Functor, .parameter = formal->parameter, .binder = formal->binder};
    view.original = identity(actual);
    view.expand = [&world = world_, actual, formal, purpose = purpose_](const Module* argument, Place place) {
      const Module* result = apply(world, actual, argument, place).result;
      Substitution both(world, formal->binder);
      if (argument != nullptr) both.identify(formal->parameter, argument, formal->binder);
      both.identify(formal->result, result, formal->binder);
      return Matcher(world, both, place, purpose).fit(result, formal->result, "").result;
    };
    return {world_.new_module(std::move(view)), {}};
  }

  World& world_;
  Types& types_;
  Substitution& substitution_;
  Place place_;
  Purpose purpose_;
};

Fitted fit(World& world, const Module* module, ModuleType type, Place place,
           Purpose purpose = Purpose::Parameter) {
  Substitution substitution(world, type.binder);
  substitution.identify(type.module, module, type.binder);
  return Matcher(world, substitution, place, purpose).fit(module, type.module, "");
}

const Module* expand(World& world, const Module* functor, const Module* argument, Place place) {
  const Override<const Binder*> outermost(world.binder, nullptr);
  if (argument == nullptr) return functor->expand(nullptr, place);
  World::Application& known = world.applications[{functor, identity(argument)}];
  if (known.result != nullptr) {
    world.trace->current->children.push_back(known.definition);
    return known.result;
  }
  // The result is remembered beyond the `let` in which it is first met, so that `let` must not own its weak
  // variables: the next one would make them generic.
  const Override<int> outside = world.types.at_level(std::max(functor->level, identity(argument)->level));
  const Defining defining(world, place, true);
  const Module* view = fit(world, argument, {functor->parameter, functor->binder}, place).result;
  known = {functor->expand(view, place), defining.definition()};
  return known.result;
}

}  // namespace

tree::ExprPtr rearrange(World& world, const Coercion& coercion, const tree::ExprPtr& module) {
  const Place place = module->place;
  if (coercion.kind == Coercion::Kind::Keep) return module;
  const auto* path = std::get_if<tree::Path>(&module->node);
  if (path == nullptr) {
    const Variable* whole = world.variable("", place);
    return tree::make(tree::Let{whole, module, rearrange(world, coercion, tree::use(whole, place))}, place);
  }
  if (coercion.kind == Coercion::Kind::Refuse)
    return tree::at_risk(tree::make(tree::Unsupported{coercion.what, {*path}}, place), coercion.risks);
  if (coercion.kind == Coercion::Kind::Wrap) {
    const Variable* argument = world.variable("", place);
    const tree::Apply call{module, {rearrange(world, coercion.parts[0], tree::use(argument, place))}};
    const tree::ExprPtr body = rearrange(world, coercion.parts[1], tree::make(call, place));
    return tree::make(tree::Function{"functor", {argument}, body}, place);
  }
  tree::Structure block;
  for (const Coercion& part : coercion.hidden) {
    const tree::Unsupported action{part.what, {tree::member_of(*path, part.source)}};
    block.items.push_back({tree::at_risk(tree::make(action, place), {.is_hidden = true}), {}, true});
  }
  for (const Coercion& part : coercion.parts) {
    if (part.kind != Coercion::Kind::Refuse) {
      block.members.push_back(
          rearrange(world, part, name_value(tree::member_of(*path, part.source), part.comparison, place)));
      continue;
    }
    // As an item of its own, it leaves the other members usable.
    const Variable* refused = world.variable("", place);
    block.items.push_back(
        {tree::at_risk(tree::make(tree::Unsupported{part.what, {}}, place), part.risks), {refused}, true});
    block.members.push_back(tree::use(refused, place));
  }
  return tree::make(std::move(block), place);
}

Fitted seal(World& world, const Module* module, ModuleType type, Place place) {
  Fitted fitted = fit(world, module, type, place, Purpose::Seal);
  if (!world.transparent()) fitted.result = instantiate(world, type);
  return fitted;
}

Fitted apply(World& world, const Module* functor, const Module* argument, Place place) {
  if (functor->kind == Module::Kind::Opaque) return {functor, {}};
  if (functor->kind != Module::Kind::Functor) throw InputError(place, "this module is not a functor");
  if (functor->parameter == nullptr && argument != nullptr) throw InputError(place, "this functor takes ()");
  if (functor->parameter != nullptr && argument == nullptr) argument = world.structure({});
  Coercion coercion;
  if (argument != nullptr && !functor->expand) {
    coercion = fit(world, argument, {functor->parameter, functor->binder}, place).coercion;
  }
  return {result_of(world, functor, argument, place), std::move(coercion)};
}

const Module* result_of(World& world, const Module* functor, const Module* argument, Place place) {
  if (functor->kind != Module::Kind::Functor) return functor;
  if (functor->expand) return expand(world, functor, argument, place);
  if (argument == nullptr) return instantiate(world, {functor->result, functor->binder});
  argument = identity(argument);
  World::Application& known = world.applications[{functor, argument}];
  if (known.result != nullptr) return known.result;

  Binder* application = world.new_binder();
  const Override<const Binder*> inside(world.binder, application);
  Substitution substitution(world, functor->binder);
  substitution.set_level(std::max(functor->level, argument->level));
  substitution.identify(functor->parameter, argument, functor->binder);
  // A view of a functor gives the types that the functor itself gives.
  if (functor->original != nullptr) {
    substitution.identify(functor->result, result_of(world, functor->original, argument, place),
                          functor->binder);
  }
  known.result = substitution(functor->result);
  *application = {functor, argument, known.result};
  return known.result;
}

}  // namespace authcheck::typing
