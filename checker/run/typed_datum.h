// A value of the concrete evaluator, read at its OCaml type.
#pragma once

#include "checker/trusted/ledger/counterexample.h"
#include "model/concrete/value.h"
#include "model/typing/world.h"

namespace authcheck::checker {

/// A part whose type is abstract, or does not fit it, is told from its representation. A very large or cyclic
/// value is cut short with "...".
Datum typed_datum(typing::World& world, typing::Type* type, concrete::Value value);

}  // namespace authcheck::checker
