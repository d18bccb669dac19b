// Guesses how a backend lays out its computations and its state, and the invariants of that.
#pragma once

#include "checker/search/backend/samples.h"
#include "obligations/backend/world.h"

namespace authcheck::checker::search {

struct LayoutGuess {
  obligations::Guess guess;  ///< With the first of `joints`.
  Terms joints;  ///< What may hold between the prover and the verifier, in the order in which to try them.
};

/// Throws `NoGuess`.
LayoutGuess guess_layouts(obligations::BackendWorld& world, const FormatGuess& format);

}  // namespace authcheck::checker::search
