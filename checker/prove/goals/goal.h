// A goal is a program over the symbolic evaluator that must never reach a violation.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "model/eval/symbolic/run.h"
#include "obligations/obligation.h"

namespace authcheck::obligations::inline by_paths {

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

/// For a claim: "the prover".
std::string the(Side side);

/// The result, where the outcome is required to be one. `who` is for the claim.
symbolic::Term require_returned(symbolic::Run& run, const std::string& who, const symbolic::Outcome& outcome);
/// The same for the outcome of `work`.
symbolic::Term require_return(symbolic::Run& run, const std::string& who,
                              const std::function<symbolic::Term()>& work);

/// Nothing that `work` hashes counts as really hashed.
template <class Work>
auto as_ghost(symbolic::Run& run, const Work& work) {
  const bool ran = std::exchange(run.stamp.ran, false);
  auto result = work();
  run.stamp.ran = ran;
  return result;
}

}  // namespace authcheck::obligations::inline by_paths
