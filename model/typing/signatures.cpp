#include "model/typing/signatures.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/base/overloaded.h"
#include "model/syntax/parser.h"
#include "model/syntax/preprocessors.h"
#include "model/typing/deriving.h"
#include "model/typing/inclusion.h"
#include "model/typing/library.h"
#include "model/typing/structures.h"
#include "model/typing/substitution.h"
#include "model/typing/unify.h"
#include "model/typing/written_types.h"

namespace authcheck::typing {
namespace {

namespace item = syntax::item;

class SignatureTranslator {
 public:
  explicit SignatureTranslator(Environment env) : env_(std::move(env)), world_(env_.world()) {}

  const Module* run(const syntax::Signature& items) {
    for (const syntax::SignatureItem& one : items) {
      place_ = one.place;
      const syntax::Expansion expansion = syntax::expansion_of(one, env_.preprocessing.is_run);
      if (expansion.instead) add(*expansion.instead);
      std::visit([&](const auto& node) { add(node); }, one.node);
      if (expansion.after) add_derived(*expansion.after);
      if (!env_.preprocessing.derives) continue;
      for (const syntax::Derived what : expansion.comparisons) derive(std::get<item::Types>(one.node), what);
    }
    return world_.structure(members_);
  }

 private:
  void offer(const Member& member, bool destructive = false) {
    env_.add({member, {}});
    if (!destructive) members_.push_back(member);
  }

  void add_value(const Environment& env, const syntax::Name& name, const syntax::Type& type) {
    offer({Space::Value, name.text, name.place,
           Value{translate_scheme(env, type), true, world_.variable(name.text, name.place)}});
  }

  void add(const item::Value& value) { add_value(env_, value.name, *value.type); }

  /// OCaml expands a call of it in place, and `&&` would then not evaluate its second operand.
  void add(const item::External& external) {
    const std::string& primitive = external.primitives.at(0);
    if (primitive == "%sequand" || primitive == "%sequor")
      throw Outside{place_, "the external " + external.name.text};
    add_value(env_, external.name, *external.type);
  }

  void add(const item::Types& types) {
    for (const Member& member : declare_types(env_, types)) offer(member, types.destructive);
  }

  void add_constructor(const syntax::ConstructorDeclaration& constructor,
                       const item::TypeExtension* extension) {
    offer({Space::Constructor, constructor.name.text, constructor.name.place,
           declare_extension(env_, constructor, extension)});
  }

  void add(const item::Exception& exception) { add_constructor(exception.constructor, nullptr); }

  void add(const item::TypeExtension& extension) {
    for (const auto& constructor : extension.constructors) add_constructor(constructor, &extension);
  }

  void add(const item::ModuleDeclaration& module) {
    offer({Space::Module, module.name.text, module.name.place, translate(env_, *module.type)},
          module.destructive);
  }

  void add(const item::ModuleTypeDeclaration& type) {
    offer(declare_module_type(env_, type), type.destructive);
  }

  void add(const item::Open& open) { open_module(env_, *open.module); }

  void add(const item::IncludeSignature& include) {
    const Module* module = translate(env_, *include.type);
    if (module->kind == Module::Kind::Opaque || module->unlisted) throw Outside{place_, module->opaque};
    if (module->kind == Module::Kind::Functor) throw InputError(place_, "this is the type of a functor");
    for (const Member& member : module->members.all()) offer(member);
  }

  void add(const item::RecursiveModuleDeclarations& /*modules*/) {
    throw Outside{place_, "recursive modules"};
  }
  void add(const syntax::Unsupported& form) { throw Outside{place_, form.what}; }

  void add_derived(const syntax::Unsupported& form) {
    if (form.binds_unknown) add(form);
    for (const syntax::Name& name : form.values)
      offer({Space::Value, world_.keep(name.text), name.place,
             Missing{.reason = ", which [@@deriving] declares"}});
  }

  void derive(const item::Types& types, syntax::Derived what) {
    with_derived(env_, syntax::derived_declarations(types, what), place_,
                 [&](const Environment& env, const Source& code) {
                   for (const syntax::SignatureItem& one : world_.keep(syntax::parse_signature(code))) {
                     const auto& value = std::get<item::Value>(one.node);
                     add_value(env, value.name, *value.type);
                   }
                 });
  }

  Environment env_;
  World& world_;
  Place place_;
  std::vector<Member> members_;
};

/// Applies one `with` clause, in place, to a signature that was just made.
class Refiner {
 public:
  Refiner(const Environment& env, const syntax::WithConstraint& clause)
      : env_(env), world_(env.world()), clause_(clause) {}

  void refine(const Module* module, std::size_t depth = 0) const {
    if (module->kind == Module::Kind::Opaque) return;
    const syntax::Path& path = clause_.path;
    const bool last = depth == path.modules.size();
    const Space space =
        !last ? Space::Module
              : std::array{Space::Type, Space::Module, Space::ModuleType}.at(clause_.value.index());
    const Member* found = module->members.find(space, last ? path.name : path.modules[depth].name);
    if (found == nullptr && !module->partial) {
      throw InputError(path.place,
                       fmt::format("the signature has no {} {}", describe(space), to_string(path)));
    }
    if (found == nullptr || found->as<Missing>() != nullptr || module->owner != world_.binder)
      throw Outside{path.place, "this constraint"};
    if (!last) return refine(*found->as<const Module*>(), depth + 1);

    std::vector<Member> members = module->members.all();
    Member& member = members[found - module->members.all().data()];
    match(
        clause_.value,
        [&](const syntax::TypeDeclaration& type) { refine_type(**member.as<Declaration*>(), type); },
        [&](const syntax::Path& other) {
          const Module* actual = module_of(find_module(env_, other));
          equate(*member.as<const Module*>(), actual);
          require_values(*member.as<const Module*>(), actual);
          member.meaning = actual;
        },
        [&](const syntax::ModuleTypePtr& /*type*/) {
          throw Outside{path.place, "`with module type`"};
        });
    if (clause_.destructive) {
      const Member gone = member;
      std::erase_if(members, [&](const Member& other) {
        const auto* part = other.as<Part>();
        if (part != nullptr && gone.space == Space::Type)
          return part->declaration == *gone.as<Declaration*>();
        return other.space == gone.space && other.name == gone.name;
      });
    }
    edit(module)->members = Members(members);
  }

 private:
  void refine_type(Declaration& declaration, const syntax::TypeDeclaration& written) const {
    if (written.parameters.size() != declaration.parameters.size()) {
      throw InputError(clause_.path.place, "the type has another number of parameters");
    }
    Type* manifest = translate_closed(env_, written.parameters, declaration.parameters, *written.manifest);
    if (declaration.manifest != nullptr || declaration.owner != world_.binder) {
      if (equal(world_.types, world_.types.named(&declaration, declaration.parameters), manifest)) return;
      throw InputError(clause_.path.place, "the signature already defines this type in another way");
    }
    (written.is_private ? declaration.private_manifest : declaration.manifest) = manifest;
    infer_variance({&declaration});
  }

  /// Once their types are the same, nothing of `formal` is left to be replaced.
  void require_values(const Module* formal, const Module* actual) const {
    const bool is_equated = formal->owner == world_.binder && formal->kind == Module::Kind::Structure;
    if (is_equated && !actual->partial && !world_.transparent())
      seal(world_, actual, {formal, world_.new_binder()}, clause_.path.place);
  }

  /// Makes the types of `formal` those of `actual`, for the rest of the signature may mention them.
  void equate(const Module* formal, const Module* actual) const {
    if (actual->kind == Module::Kind::Opaque) throw Outside{clause_.path.place, actual->opaque};
    if (formal->owner != world_.binder) return;
    edit(formal)->original = identity(actual);
    for (const Member& member : formal->members.all()) {
      const Member* given = actual->members.find(member.space, member.name);
      if (given == nullptr || given->meaning.index() != member.meaning.index()) {
        if (actual->partial) continue;
        throw InputError(clause_.path.place,
                         fmt::format("the module has no {} {}", describe(member.space), member.name));
      }
      if (const auto* inner = member.as<const Module*>()) equate(*inner, *given->as<const Module*>());
      if (member.space != Space::Type) continue;
      Declaration& mine = **member.as<Declaration*>();
      const Declaration* theirs = *given->as<Declaration*>();
      if (mine.parameters.size() != theirs->parameters.size()) {
        throw InputError(clause_.path.place,
                         fmt::format("the type {} has another number of parameters", member.name));
      }
      if (mine.owner == world_.binder && &mine != theirs)
        mine.manifest = world_.types.named(theirs, mine.parameters);
    }
  }

  const Environment& env_;
  World& world_;
  const syntax::WithConstraint& clause_;
};

const Module* translate_functor(const Environment& env, const syntax::module_type::Functor& functor) {
  World& world = env.world();
  Module type{.kind = Module::Kind::Functor, .binder = world.new_binder()};
  {
    const Override inside(world.binder, type.binder);
    Environment inner = env;
    if (functor.parameter.type) {
      type.parameter = translate(env, *functor.parameter.type);
      inner.add(
          {{Space::Module, functor.parameter.name.text, functor.parameter.name.place, type.parameter}, {}});
    }
    type.result = translate(inner, *functor.result);
  }
  return world.new_module(std::move(type));
}

const Module* type_of(const Environment& env, const syntax::Module& written) {
  // Nothing here is run, so the trace keeps it apart.
  const Defining unreached(env.world(), written.place, false);
  const Module* module = check_module(env, written).type;
  if (std::holds_alternative<syntax::module_expr::Struct>(written.node)) return module;
  Substitution substitution(env.world(), env.world().new_binder());
  substitution.renew(module);
  return substitution(module);
}

}  // namespace

const Module* translate(const Environment& env, const syntax::Signature& items) {
  try {
    return SignatureTranslator(env).run(items);
  } catch (const Outside& outside) {
    return env.world().opaque(outside.what);
  }
}

const Module* translate(const Environment& env, const syntax::ModuleType& type) {
  try {
    return match(
        type.node,
        [&](const syntax::module_type::Ident& ident) {
          return instantiate(env.world(), *find(env, Space::ModuleType, ident.path).member.as<ModuleType>());
        },
        [&](const syntax::module_type::Sig& signature) { return translate(env, signature.items); },
        [&](const syntax::module_type::Functor& functor) { return translate_functor(env, functor); },
        [&](const syntax::module_type::With& with) {
          const Module* module = translate(env, *with.base);
          for (const syntax::WithConstraint& clause : with.constraints) Refiner(env, clause).refine(module);
          return module;
        },
        [&](const syntax::module_type::TypeOf& of) { return type_of(env, *of.module); },
        [&](const syntax::module_type::Alias& alias) { return module_of(find_module(env, alias.module)); },
        [&](const syntax::Unsupported& form) -> const Module* {
          throw Outside{type.place, form.what};
        });
  } catch (const Outside& outside) {
    return env.world().opaque(outside.what);
  }
}

Member declare_module_type(const Environment& env, const item::ModuleTypeDeclaration& declaration) {
  const syntax::Name& name = declaration.name;
  if (!declaration.type) return {Space::ModuleType, name.text, name.place, Missing{}};
  Environment inner = env;
  inner.prefix = "";
  const ModuleType type = translate_closed(inner, *declaration.type);
  if (name.place.source->builtin && name.text == "S")
    complete_signature(env.world(), *edit(type.module), fmt::format("{}Make", env.prefix));
  return {Space::ModuleType, name.text, name.place, type};
}

}  // namespace authcheck::typing
