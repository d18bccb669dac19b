// Values and outcomes as text, told from their representation alone.
#pragma once

#include <string>

#include "model/concrete/value.h"

namespace authcheck::concrete {

/// In OCaml's syntax as far as the labels of blocks allow: an immediate is always a numeral.
/// A large or cyclic value is cut short with "...".
std::string show(Value value);

/// What the code did, to follow its name in a sentence: "raises Not_found".
std::string describe(const Outcome& outcome);

}  // namespace authcheck::concrete
