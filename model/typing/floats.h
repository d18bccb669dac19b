// OCaml unboxes the floats in an array, and in a record of floats alone. A float has no meaning here, but a
// cast can give its type to any value, which such code would then read as a pointer.
#pragma once

#include "model/typing/world.h"

namespace authcheck::typing {

/// The expression keeps its type, which is known only when the unit's inference is over.
tree::ExprPtr with_type(const tree::ExprPtr& expr, Type* type);

/// Whether it is, takes or gives a `float array`. The type may be null.
bool involves_float_array(World& world, Type* type);

bool is_record_of_floats(World& world, const Declaration& declaration);

}  // namespace authcheck::typing
