// Proves a backend through the kernel: it guesses how the backend works, and mends the guess where a goal
// fails.
#pragma once

#include <memory>

#include "checker/search/backend/ghosts.h"
#include "obligations/backend/goals.h"

namespace authcheck::checker::search {

struct BackendOutcome {
  /// Those of the last guess. Null if there was none.
  std::unique_ptr<obligations::BackendGoals> goals;
  /// One for each of them, in order, or else none.
  std::vector<Proved> proofs;
  std::vector<std::vector<Instance>> instances;  ///< Those of each proof.
  /// For each earlier guess, the goal at which it failed. These decide what the last guess is.
  std::vector<std::size_t> mends;
  /// How many queries each has taken, and how long.
  std::vector<std::pair<std::size_t, std::chrono::duration<double>>> costs;
  std::unique_ptr<Ghosts> ghosts;  ///< Those that the guess uses.
  std::string obstacle;            ///< Why there are none: "bind: ...".
};

/// `hinted`, if it is set, gets the goals that this search fails at.
/// The world must have loaded all that the spec loads. The arguments must outlive the outcome.
BackendOutcome certify_backend(obligations::World& world, const obligations::Backend& backend,
                               const Solver& solver, Kernel& kernel, const Ghosts::Search& hinted = {});

/// Comes to the goals that `certify_backend` came to by these mends, and looks for no proof.
BackendOutcome repeat_guess(obligations::World& world, const obligations::Backend& backend,
                            const std::vector<std::size_t>& mends);

}  // namespace authcheck::checker::search
