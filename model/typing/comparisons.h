// The uses of `=`, `compare` and their kin, whose code OCaml picks by the type of the operands. That type is
// known only when a unit's inference is over, so each use keeps its type until it is lowered.
#pragma once

#include "model/core/representation.h"
#include "model/typing/world.h"

namespace authcheck::typing {

/// Of a value that is named at `type`, or that a signature gives that type. It is empty unless the value is
/// one of the library's polymorphic comparisons.
tree::Comparison comparison_at(Types& types, const Value& value, Type* type);

tree::ExprPtr name_value(tree::Path path, tree::Comparison comparison, Place place);

/// The call of a primitive of `type`. It keeps the type if the primitive is a comparison.
tree::ExprPtr call_primitive(tree::Operate call, Type* type, Place place);

/// Whether the type that OCaml picks the code by rests on text that is not supported.
bool is_in_doubt(World& world, const tree::Comparison& comparison);

/// What the compiled comparison takes its operands to be.
core::Representation operands_of(World& world, const tree::Comparison& comparison);

}  // namespace authcheck::typing
