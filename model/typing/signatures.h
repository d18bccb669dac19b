// From module types as they are written to the modules that they describe.
#pragma once

#include "model/syntax/ast.h"
#include "model/typing/environment.h"

namespace authcheck::typing {

/// A module of this type. Its declarations are new, and belong to the world's present binder.
const Module* translate(const Environment& env, const syntax::ModuleType& type);
const Module* translate(const Environment& env, const syntax::Signature& items);

/// The same, under a binder of its own.
template <class Written>
ModuleType translate_closed(const Environment& env, const Written& written) {
  const Binder* binder = env.world().new_binder();
  const Override inside(env.world().binder, binder);
  return {translate(env, written), binder};
}

Member declare_module_type(const Environment& env, const syntax::item::ModuleTypeDeclaration& declaration);

}  // namespace authcheck::typing
