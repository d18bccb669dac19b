// Type inference for module expressions and their items.
#pragma once

#include "model/syntax/ast.h"
#include "model/typing/environment.h"

namespace authcheck::typing {

struct TypedModule {
  const Module* type = nullptr;
  tree::ExprPtr value;
};

TypedModule check_module(const Environment& env, const syntax::Module& module);
TypedModule check_structure(const Environment& env, const syntax::Structure& items, Place place);

/// `(module : type)`
TypedModule constrain(World& world, const TypedModule& module, ModuleType type, Place place);

/// What a definition computes at run time; null if nothing.
struct LocalBinding {
  const Variable* variable = nullptr;
  tree::ExprPtr value;
  Entry entry;
};

// Each adds its names to `env`.
LocalBinding bind_module(Environment& env, const syntax::Name& name, const syntax::Module& module);
LocalBinding bind_exception(Environment& env, const syntax::ConstructorDeclaration& constructor,
                            const syntax::item::TypeExtension* extension = nullptr);
LocalBinding open_module(Environment& env, const syntax::Module& module);

}  // namespace authcheck::typing
