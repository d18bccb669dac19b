// What the abstract types of a sealed module stand for. Inference never looks at that.
#pragma once

#include "model/typing/world.h"

namespace authcheck::typing {

/// Sets the `representation` of the abstract types of `sealed`, which is `actual` seen through `formal`.
void note_representations(World& world, const Module* sealed, const Module* formal, const Module* actual);

/// Expanded, and without seals or `private` at its head. A seal of the prelude stays.
Type* unsealed(Types& types, Type* type);

}  // namespace authcheck::typing
