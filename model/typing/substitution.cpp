#include "model/typing/substitution.h"

#include <algorithm>

#include "model/base/overloaded.h"
#include "model/typing/inclusion.h"

namespace authcheck::typing {

Substitution::Substitution(World& world, const Binder* binder)
    : world_(world), target_(world.binder), level_(world.types.level()) {
  open(binder);
}

void Substitution::identify(const Module* formal, const Module* actual, const Binder* binder) {
  if (formal->owner != binder) return;
  identities_[formal] = identity(actual);
  for (const Member& member : formal->members.all()) {
    const Member* given = actual->members.find(member.space, member.name);
    if (given != nullptr ? given->as<Missing>() != nullptr : actual->partial) forget(member, binder);
    if (given == nullptr || given->meaning.index() != member.meaning.index()) continue;
    if (const auto* module = member.as<const Module*>())
      identify(*module, *given->as<const Module*>(), binder);
    if (const auto* declaration = member.as<Declaration*>()) {
      const Declaration& wanted = **declaration;
      Declaration* other = *given->as<Declaration*>();
      if (wanted.owner != binder || wanted.parameters.size() != other->parameters.size()) continue;
      declarations_[&wanted] = other;
      for (std::size_t i = 0; i < std::min(wanted.constructors.size(), other->constructors.size()); ++i) {
        const Constructor& mine = wanted.constructors[i];
        const Constructor& theirs = other->constructors[i];
        if (mine.inline_record && theirs.inline_record) {
          declarations_[mine.arguments[0]->declaration] = edit(theirs.arguments[0]->declaration);
        }
      }
    }
  }
}

/// What the actual module has in its place is not supported, so its types could be any.
void Substitution::forget(const Member& formal, const Binder* binder) {
  if (const auto* module = formal.as<const Module*>(); module != nullptr && (*module)->owner == binder) {
    for (const Member& member : (*module)->members.all()) forget(member, binder);
  }
  const auto* declaration = formal.as<Declaration*>();
  if (declaration == nullptr || (*declaration)->owner != binder || (*declaration)->manifest != nullptr ||
      (*declaration)->kind != Declaration::Kind::Abstract) {
    return;
  }
  Declaration unknown = **declaration;
  unknown.owner = nullptr;
  unknown.manifest = world_.types.unknown();
  declarations_[*declaration] = world_.types.declare(std::move(unknown));
}

void Substitution::renew(const Module* module) {
  if (!renewed_.insert(module).second) return;
  for (const Member& member : module->members.all()) {
    if (const auto* inner = member.as<const Module*>()) renew(*inner);
    if (const auto* declaration = member.as<Declaration*>()) renewed_.insert(*declaration);
  }
}

/// What an application owns changes with its functor or argument: `F (X).t` becomes `F (Actual).t`.
bool Substitution::is_copied(const Binder* owner) {
  if (owner == nullptr) return false;
  if (owner->result != nullptr && examined_.insert(owner).second) {
    const Module* functor = identity_of(owner->functor);
    const Module* argument = identity_of(owner->argument);
    if (functor != owner->functor || argument != owner->argument) {
      const Module* result = result_of(world_, functor, argument, {});
      // The copies go with the new application, whose functor or argument may be replaced in turn.
      binders_[owner] = result->owner;
      identify(owner->result, result, owner);
    }
  }
  return binders_.contains(owner);
}

const Module* Substitution::identity_of(const Module* module) {
  is_copied(module->owner);
  const auto given = identities_.find(module);
  return given != identities_.end() ? given->second : identity((*this)(module));
}

const Binder* Substitution::copy_binder(const Binder* binder) {
  return binders_[binder] = world_.new_binder();
}

Type* Substitution::operator()(Type* type) {
  type = resolve(type);
  if (is_variable(*type) && !type->generic) {
    type->level = std::min({type->level, level_, world_.types.level()});
    return type;
  }
  if (const auto known = types_.find(type); known != types_.end()) return known->second;
  Type* copy = types_[type] = world_.types.make(*type);
  if (type->declaration != nullptr) copy->declaration = (*this)(type->declaration);
  for (Type*& part : copy->parts) part = (*this)(part);
  return copy;
}

Declaration* Substitution::operator()(const Declaration* declaration) {
  const bool owned = is_copied(declaration->owner);
  if (const auto known = declarations_.find(declaration); known != declarations_.end()) return known->second;
  if (!owned && !renewed_.contains(declaration)) return edit(declaration);
  Declaration* copy = declarations_[declaration] = world_.types.declare(*declaration);
  copy->owner = owned ? binders_[declaration->owner] : target_;
  copy->level = level_;
  const auto update = [&](Type*& type) { type = type == nullptr ? nullptr : (*this)(type); };
  std::ranges::for_each(copy->parameters, update);
  update(copy->manifest);
  update(copy->private_manifest);
  update(copy->representation);
  for (Constructor& constructor : copy->constructors) std::ranges::for_each(constructor.arguments, update);
  for (Field& field : copy->fields) update(field.type);
  return copy;
}

Member::Meaning Substitution::copy_meaning(const Member& member) {
  using Meaning = Member::Meaning;
  return match(
      member.meaning,
      [&](Value value) -> Meaning {
        value.type = (*this)(value.type);
        return value;
      },
      [&](Declaration* declaration) -> Meaning { return (*this)(declaration); },
      [&](Part part) -> Meaning {
        return Part{(*this)(part.declaration), part.index};
      },
      [&](Extension extension) -> Meaning {
        for (Type*& argument : extension.arguments) argument = (*this)(argument);
        extension.result = (*this)(extension.result);
        return extension;
      },
      [&](const Module* module) -> Meaning { return (*this)(module); },
      [&](ModuleType type) -> Meaning {
        const Binder* binder =
            binders_.contains(type.binder) ? binders_[type.binder] : copy_binder(type.binder);
        return ModuleType{(*this)(type.module), binder};
      },
      [](Missing missing) -> Meaning { return missing; });
}

const Module* Substitution::operator()(const Module* module) {
  const bool owned = is_copied(module->owner);
  if (const auto known = modules_.find(module); known != modules_.end()) return known->second;
  if (!owned && !renewed_.contains(module)) return module;
  Module* copy = world_.new_module(*module);
  modules_[module] = copy;
  copy->owner = owned ? binders_[module->owner] : target_;
  copy->level = level_;
  if (const auto given = identities_.find(module); given != identities_.end()) {
    copy->original = given->second;
  } else if (module->original != nullptr) {
    copy->original = renewed_.contains(module) ? nullptr : identity_of(module->original);
  }
  if (module->kind == Module::Kind::Functor) {
    copy->binder = binders_.contains(module->binder) ? binders_[module->binder] : copy_binder(module->binder);
    if (module->parameter != nullptr) copy->parameter = (*this)(module->parameter);
    if (module->result != nullptr) copy->result = (*this)(module->result);
  }
  std::vector<Member> members = module->members.all();
  for (Member& member : members) member.meaning = copy_meaning(member);
  copy->members = Members(members);
  return copy;
}

const Module* instantiate(World& world, ModuleType type) {
  return Substitution(world, type.binder)(type.module);
}

}  // namespace authcheck::typing
