// The bound on an integer that counts the levels of a value.
#pragma once

#include "model/term/number.h"

namespace authcheck::symbolic {

/// It lies well above the bound on memory: a count may start above 0, and a value that a proof makes up may
/// have more levels than the one that it is made from, as the prover's view of a tree has. A bound that a
/// value can pass would be a contradiction, from which anything follows.
inline constexpr Number kMaxDepthCount = 4 * kMaxLength;

}  // namespace authcheck::symbolic
