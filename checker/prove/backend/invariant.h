// Guesses the layout of each side's state, and the links between the sides, from samples.
#pragma once

#include "checker/prove/backend/samples.h"
#include "obligations/backend/interpretation.h"

namespace authcheck::checker::guess {

/// It has every link that the samples bear out, and no way to reject. Throws `Stuck` if there is no guess.
obligations::Invariant guess_invariant(symbolic::Engine& engine, const obligations::Sides<Samples>& samples);

/// What the verifier's `unauth` is seen to give and to raise when it does not succeed.
struct Rejections {
  TermList results, exceptions;
};
Rejections observe_rejections(const obligations::Interpretation& monad);

}  // namespace authcheck::checker::guess
