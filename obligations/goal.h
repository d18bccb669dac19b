// A goal is a program over the symbolic evaluator that must never reach a violation.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "model/eval/symbolic/run.h"

namespace authcheck::obligations {

/// Thrown where a goal fails. The prover must then show that no real situation gets there.
struct Violation {
  std::string claim;  ///< What should have held: "the verifier's result is the ideal's".
  Place place;
};

inline void require(bool holds, const std::string& claim, Place place = {}) {
  if (!holds) throw Violation{claim, place};
}

struct Goal {
  /// Run once for each path. It makes arbitrary values with `Path::fresh`, assumes by throwing `Impossible`,
  /// and claims with `require`. An exception, a failure or `Stuck` that escapes counts as a violation.
  std::function<void(symbolic::Run&)> body;
  /// A hint that its proof is likely to need freedom from collisions.
  bool about_collisions = true;
};

/// A path on which a goal fails.
struct OpenCase {
  symbolic::Facts facts;
  Violation violation;
  bool stuck = false;  ///< The evaluator gave up there.
};

std::vector<OpenCase> open_cases(symbolic::Engine& engine, const Goal& goal);

/// The result of `work`, which is required to return. `who` is for the claim: "the prover".
symbolic::Term require_return(symbolic::Run& run, const std::string& who,
                              const std::function<symbolic::Term()>& work);

}  // namespace authcheck::obligations
