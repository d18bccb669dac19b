// The code that OCaml makes of a polymorphic comparison which it finds at a type of one representation.
#pragma once

#include <optional>

#include "model/core/expr.h"

namespace authcheck::lower {

/// The same operand, which is refused unless it has the representation.
core::ExprPtr checked(core::ExprPtr operand, core::Representation representation);

/// The function at `path`, or else the primitive that it stands for, on operands of the representation alone.
core::ExprPtr specialised(const core::ExprPtr& path, std::optional<core::Primitive> primitive,
                          core::Representation representation);

/// Stands for a comparison whose code is not known.
core::ExprPtr refused_comparison(Place place);

}  // namespace authcheck::lower
