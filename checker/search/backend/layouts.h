// Guesses how a backend lays out its computations and its state, and the invariants of that.
#pragma once

#include "checker/search/backend/ghosts.h"
#include "checker/search/backend/samples.h"
#include "obligations/backend/layout.h"

namespace authcheck::checker::search {

struct LayoutGuess {
  obligations::Guess guess;  ///< With the first of `joints`.
  Terms joints;              ///< What may hold between the prover and the verifier, the strongest first.
};

/// Throws `NoGuess`.
LayoutGuess guess_layouts(obligations::World& world, const obligations::Backend& backend,
                          const FormatGuess& format, Ghosts& ghosts);

}  // namespace authcheck::checker::search
