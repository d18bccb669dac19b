// What the operators mean: each gives its value on constants, and a few identities put terms in a normal
// form.
#pragma once

#include "model/logic/theory.h"

namespace authcheck::logic {

/// A simpler term with the same value, if there is one. Otherwise it may fill `normal` with other arguments
/// that give the same value. The term is well sorted.
Term simplify(Theory& theory, Head head, Args args, Terms& normal);

Term simplify_integer(Theory& theory, Op op, Args args, Terms& normal);
Term simplify_string(Theory& theory, Op op, Args args, Terms& normal);
Term simplify_value(Theory& theory, Head head, Args args);

/// Whether it is an `OfInt`, an `OfString` or a `Block`.
inline bool is_built(Term value) {
  return value.is(Op::OfInt) || value.is(Op::OfString) || value.is(Op::Block);
}
inline bool is_a(Symbol constructor, Term value) {
  return value.is(Op::Block) && value.theory().layout(value->symbol) == value.theory().layout(constructor);
}

}  // namespace authcheck::logic
