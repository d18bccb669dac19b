// Watches the verifier's `unauth` fail, to guess the ways in which a computation may reject.
#pragma once

#include "checker/prove/goals/backend/interpretation.h"

namespace authcheck::checker::guess {

/// What it is seen to give and to raise when it does not succeed.
struct Rejections {
  symbolic::TermList results, exceptions;
};

Rejections observe_rejections(const obligations::Interpretation& monad);

}  // namespace authcheck::checker::guess
