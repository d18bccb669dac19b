// Guesses a clause that an induction can carry, by comparing it with itself one step later. Nothing trusts a
// guess: it must be proved, and then shown to exclude the facts that it came from.
#pragma once

#include "checker/prove/search.h"

namespace authcheck::checker::prover {

struct Widened {
  Instance instance;
  bool steady = false;  ///< The clause recurs just as it is.
};

/// An argument that a step changes in a way that the clause cannot follow gets a variable of its own.
/// Integers keep the linear relations that the step keeps, and a sequence of which another call has dropped
/// the front becomes a new front and the old variable.
Widened widen(Engine& engine, ContradictionSearch search, const Clause& clause);

}  // namespace authcheck::checker::prover
