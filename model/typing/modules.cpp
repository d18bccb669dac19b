// Module expressions.
#include "model/typing/expressions.h"
#include "model/typing/inclusion.h"
#include "model/typing/library.h"
#include "model/typing/risks.h"
#include "model/typing/sealing.h"
#include "model/typing/signatures.h"
#include "model/typing/structures.h"
#include "model/typing/written_types.h"

namespace authcheck::typing {
namespace {

/// `env.prefix` names the module that is being defined.
const Module* completed(const Environment& env, const Module* module, Place place) {
  if (!place.source->builtin || env.prefix.empty()) return module;
  // Messages call a library's type by its module, and not by the functor that has made it.
  const Member* member = module->members.find(Space::Type, "t");
  const auto* type = member != nullptr ? member->as<Declaration*>() : nullptr;
  if (type != nullptr && (*type)->name.ends_with("Make.t")) (*type)->name = std::string(env.prefix) + "t";
  return complete_library(env.world(), module, env.prefix.substr(0, env.prefix.size() - 1));
}

class ModuleChecker {
 public:
  ModuleChecker(const Environment& env, Place place) : env_(env), world_(env.world()), place_(place) {}

  TypedModule operator()(const syntax::module_expr::Ident& ident) const {
    const Entry entry = find_module(env_, ident.path);
    if (module_of(entry)->kind == Module::Kind::Opaque) return unsupported(module_of(entry));
    return {module_of(entry), tree::make(entry.path, place_)};
  }

  TypedModule operator()(const syntax::module_expr::Struct& structure) const {
    return check_structure(env_, structure.items, place_);
  }

  TypedModule operator()(const syntax::module_expr::Functor& functor) const {
    const Variable* variable = world_.variable(functor.parameter.name.text, functor.parameter.name.place);
    const auto check_body = [env = env_, &functor, variable](const Module* argument) {
      Environment inner = env;
      if (argument != nullptr)
        inner.add({{Space::Module, variable->name, variable->place, argument}, {variable, {}}});
      TypedModule body = check_module(inner, *functor.body);
      body.type = completed(env, body.type, functor.body->place);
      return body;
    };
    Module type{.kind = Module::Kind::Functor, .place = variable->place, .binder = world_.new_binder()};
    tree::ExprPtr body = tree::unit(place_);
    {
      const Override inside(world_.binder, type.binder);
      const Types::Deeper deeper(world_.types);
      if (functor.parameter.type) type.parameter = translate(env_, *functor.parameter.type);
      if (world_.transparent()) {
        type.expand = [check_body](const Module* argument, Place /*place*/) {
          return check_body(argument).type;
        };
      } else {
        const TypedModule checked = check_body(type.parameter);
        type.result = checked.type;
        body = checked.value;
      }
    }
    return {world_.new_module(std::move(type)),
            tree::make(tree::Function{"functor", {variable}, body}, place_)};
  }

  TypedModule operator()(const syntax::module_expr::Apply& application) const {
    const TypedModule functor = check_module(env_, *application.functor);
    const TypedModule argument = application.argument ? check_module(env_, *application.argument)
                                                      : TypedModule{nullptr, tree::unit(place_)};
    const auto* empty = application.argument
                            ? std::get_if<syntax::module_expr::Struct>(&application.argument->node)
                            : nullptr;
    const bool gives_nothing = functor.type->parameter == nullptr && empty != nullptr && empty->items.empty();
    const Fitted fitted = apply(world_, functor.type, gives_nothing ? nullptr : argument.type, place_);
    if (functor.type->kind == Module::Kind::Opaque) {
      throw Outside{place_, functor.type->opaque, std::string(functor.type->library) + "."};
    }
    const tree::Apply call{functor.value, {rearrange(world_, fitted.coercion, argument.value)}};
    return {fitted.result, tree::make(call, place_)};
  }

  TypedModule operator()(const syntax::module_expr::Constraint& constraint) const {
    const TypedModule module = check_module(env_, *constraint.module);
    return constrain(world_, module, translate_closed(env_, *constraint.type), place_);
  }

  TypedModule operator()(const syntax::module_expr::Unpack& /*unpack*/) const {
    throw Outside{place_, "a first-class module"};
  }
  TypedModule operator()(const syntax::Unsupported& form) const { throw Outside{place_, form.what}; }

 private:
  [[nodiscard]] TypedModule unsupported(const Module* opaque) const {
    return {opaque,
            tree::at_risk(tree::make(tree::Unsupported{opaque->opaque, {}}, place_), risks_within(*opaque))};
  }

  const Environment& env_;
  World& world_;
  Place place_;
};

/// Gives a module a path, by a new variable if it has none.
LocalBinding locate_module(const Environment& env, const TypedModule& module, std::string_view name,
                           Place place) {
  LocalBinding binding{.entry = {{Space::Module, name, place, module.type}, {}}};
  if (const auto* path = std::get_if<tree::Path>(&module.value->node)) {
    binding.entry.path = *path;
    return binding;
  }
  const auto* refused = std::get_if<tree::Unsupported>(&module.value->node);
  if (module.type->kind == Module::Kind::Opaque && refused != nullptr && refused->mentions.empty())
    return binding;
  binding.variable = env.world().variable(name, place);
  binding.value = module.value;
  binding.entry.path = {binding.variable, {}};
  return binding;
}

}  // namespace

TypedModule check_module(const Environment& env, const syntax::Module& module) {
  try {
    return std::visit(ModuleChecker(env, module.place), module.node);
  } catch (const Outside& outside) {
    Defining defining(env.world(), module.place, true);
    defining.computes();
    const tree::ExprPtr refusal = refuse_module(env, outside, module.place);
    Module* type = env.world().opaque(outside.what);
    type->risks = refusal->risks;
    return {type, refusal};
  }
}

TypedModule constrain(World& world, const TypedModule& module, ModuleType type, Place place) {
  const Fitted fitted = seal(world, module.type, type, place);
  if (!world.transparent() && place.source != nullptr && !place.source->builtin)
    note_representations(world, fitted.result, type.module, module.type);
  return {fitted.result, rearrange(world, fitted.coercion, module.value)};
}

LocalBinding bind_module(Environment& env, const syntax::Name& name, const syntax::Module& module) {
  Environment inner = env;
  inner.prefix = env.world().keep(std::string(env.prefix) + name.text + ".");
  TypedModule typed = check_module(inner, module);
  typed.type = completed(inner, typed.type, module.place);
  LocalBinding binding = locate_module(env, typed, name.text, name.place);
  env.add(binding.entry);
  return binding;
}

LocalBinding open_module(Environment& env, const syntax::Module& module) {
  const TypedModule typed = check_module(env, module);
  LocalBinding binding = locate_module(env, typed, "", module.place);
  if (typed.type->kind == Module::Kind::Functor) throw InputError(module.place, "this module is a functor");
  env.open(typed.type, binding.entry.path, module.place);
  return binding;
}

LocalBinding bind_exception(Environment& env, const syntax::ConstructorDeclaration& constructor,
                            const syntax::item::TypeExtension* extension) {
  LocalBinding binding;
  const syntax::Name& name = constructor.name;
  if (constructor.rebinds) {
    binding.entry = find(env, Space::Constructor, *constructor.rebinds);
    if (binding.entry.member.as<Extension>() == nullptr)
      throw InputError(name.place, "this is not an exception");
    binding.entry.member.name = name.text;
  } else {
    const Extension declared = declare_extension(env, constructor, extension);
    binding = {declared.origin,
               tree::make(core::NewException{name.text}, name.place),
               {{Space::Constructor, name.text, name.place, declared}, {declared.origin, {}}}};
  }
  env.add(binding.entry);
  return binding;
}

}  // namespace authcheck::typing
