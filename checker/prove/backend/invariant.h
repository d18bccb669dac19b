// Guesses the layout of each side's state, and the links between the sides, from samples.
#pragma once

#include "checker/prove/backend/samples.h"
#include "checker/prove/goals/backend/layout.h"

namespace authcheck::checker::guess {

/// It has every link that the samples bear out, and no way to reject. Throws `Stuck` if there is no guess.
obligations::Invariant guess_invariant(symbolic::Engine& engine, const obligations::Sides<Samples>& samples);

}  // namespace authcheck::checker::guess
