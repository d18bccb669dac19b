// Text without a meaning has types too, and the compiler learns from them what inference here cannot:
//
//     let same a b = if debug then Log.char a; a = b        'a -> 'a -> bool here, whatever it is for OCaml
//
// So the variables that such text could have fixed are marked, and hand the mark on.
#pragma once

#include "model/typing/types.h"

namespace authcheck::typing {

/// Marks the variables of the type that are not generic.
void doubt_variables(Type* type);

/// Whether OCaml may find another type here: it is unknown, or a marked variable.
bool is_in_doubt(const Type& type);

}  // namespace authcheck::typing
