#include "model/typing/sealing.h"

#include "model/typing/inclusion.h"

namespace authcheck::typing {

// What the seal has not copied from its signature belongs to another module, and is left alone.
void note_representations(World& world, const Module* sealed, const Module* formal, const Module* actual) {
  if (sealed == nullptr || actual == nullptr || sealed == formal || sealed->kind != actual->kind) return;
  if (sealed->kind == Module::Kind::Functor) {
    const Module* result =
        sealed->parameter != nullptr ? result_of(world, actual, sealed->parameter, {}) : actual->result;
    return note_representations(world, sealed->result, formal->result, result);
  }
  for (const Member& member : sealed->members.all()) {
    const Member* written = formal->members.find(member.space, member.name);
    const Member* given = actual->members.find(member.space, member.name);
    if (written == nullptr || given == nullptr || given->meaning.index() != member.meaning.index()) continue;
    if (const auto* inner = member.as<const Module*>())
      note_representations(world, *inner, *written->as<const Module*>(), *given->as<const Module*>());
    const auto* type = member.as<Declaration*>();
    if (type != nullptr && *type != *written->as<Declaration*>() && (*type)->manifest == nullptr &&
        (*type)->kind == Declaration::Kind::Abstract) {
      (*type)->representation = world.types.named(*given->as<Declaration*>(), (*type)->parameters);
    }
  }
}

Type* unsealed(Types& types, Type* type) {
  type = types.expand(type);
  if (type->kind != Type::Kind::Named) return type;
  const Declaration& declaration = *type->declaration;
  Type* hidden =
      declaration.representation != nullptr ? declaration.representation : declaration.private_manifest;
  return hidden == nullptr ? type : unsealed(types, types.apply(*type, hidden));
}

}  // namespace authcheck::typing
