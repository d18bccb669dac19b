// Counts that double, such as the size of a perfect tree. They wrap after 63 steps, so their values can be
// listed, and the list is an invariant that no linear fact could be.
#pragma once

#include <optional>
#include <vector>

#include "checker/prove/observations.h"

namespace authcheck::checker::prover {

struct Orbit {
  Facts outside;                 ///< That the count has none of the values.
  std::vector<Conjecture> gaps;  ///< The wide ranges in which it therefore does not lie.
};

/// For each count that may wrap, the call that makes it and the tests that hold of the same value.
std::vector<Clause> counts_in(Engine& engine, const Facts& facts);

/// If the count doubles from one small example to the next, up to a constant.
std::optional<Orbit> orbit_of(Tester& tester, const Clause& count);

}  // namespace authcheck::checker::prover
