// Guesses lemmas from a case that resists. Nothing trusts a guess: it is tested, and then proved like any
// goal.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "checker/prove/testing.h"
#include "obligations/goal.h"

namespace authcheck::checker::prover {

struct Conjecture {
  std::string statement;  ///< For the user. Two conjectures with one statement are the same.
  obligations::Goal goal;
};

/// Laws of one or two of the functions that the case calls, from a few schemas. The most general come first.
std::vector<Conjecture> laws_for(Engine& engine, const Facts& facts);

/// That a call which is given what another has made always has the result that it has on small inputs.
/// It passes over the pairs of calls that are in `seen`, and adds the others.
std::vector<Conjecture> observations_of(Tester& tester, const Facts& facts, std::set<std::string>& seen);

}  // namespace authcheck::checker::prover
