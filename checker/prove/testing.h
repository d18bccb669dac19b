// Tests a clause on small inputs. A test only steers the search: it proves nothing, and refutes nothing.
#pragma once

#include <functional>

#include "checker/prove/cases.h"

namespace authcheck::checker::prover {

/// Unfolds the facts, shallow cases first, and visits each case in which no call is left, until `visit`
/// answers false or `effort` unfoldings are spent. Returns whether `visit` did.
bool find_example(Unfolder& unfolder, const Facts& facts, int effort,
                  const std::function<bool(const Facts&)>& visit);

inline bool has_example(Unfolder& unfolder, const Facts& facts, int effort) {
  return find_example(unfolder, facts, effort, [](const Facts&) { return false; });
}

}  // namespace authcheck::checker::prover
