// Guesses the instances of a clause that bear on some facts. Nothing trusts a guess: `exclude` checks it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "checker/prove/clause.h"

namespace authcheck::checker::prover {

/// How a term compares with a pattern, judged by their spelling.
enum class Fit : std::uint8_t {
  No,
  Perhaps,
  ButForSums,  ///< Apart from sums and lengths of variables that are not bound yet.
  Yes,
};

/// Binds the pattern's variables to make it the target, as far as it can.
Fit fit(symbolic::Terms& terms, Term pattern, Term target, Binding& binding);

struct Match {
  Binding binding;
  int calls = 0;   ///< For each recursive call that it finds: 2 if an unfolding has made it, and else 1.
  int doubts = 0;  ///< How many of their results are not plainly as the clause has them.
  std::vector<const Call*> found;
};

/// The ways to find recursive calls of the clause among the facts, best first.
/// With `triggers`, those calls must be found, and no others are looked for. A partial binding that is not
/// `promising` is not extended.
std::vector<Match> matches(symbolic::Terms& terms, const Clause& clause, const Facts& facts,
                           std::span<const std::size_t> triggers,
                           const std::function<bool(const Binding&)>& promising = {});

/// Binds the variables that a match leaves open, making calls and splitting their results as it needs to.
/// Returns false where the clause turns out not to apply. An input that no fact suggests stays what it is
/// among the `defaults`, which are variables.
bool complete(Engine& engine, Path& path, const Clause& clause, Binding& binding, std::uint8_t generation,
              const TermList& defaults = {});

/// Few recursive calls that between them mention every variable which no call of the clause gives.
std::vector<std::size_t> triggers_of(const Clause& clause);

}  // namespace authcheck::checker::prover
