// Puts the goals of one theory to the search, and what that finds to the kernel.
#pragma once

#include <map>

#include "checker/certificate/prune.h"
#include "checker/options.h"
#include "checker/search/backend/ghosts.h"
#include "checker/search/certify/prover.h"
#include "checker/search/hints/hints.h"
#include "checker/search/skeleton/skeleton.h"
#include "checker/search/state/keeper.h"
#include "checker/trusted/ledger/attempt.h"
#include "obligations/relation/world.h"

namespace authcheck::checker {

/// What is left of a goal whose proof in a certificate cannot be used.
Attempt not_replayed(const std::string& cause);

class Certifier {
 public:
  /// All the goals of the world have been derived.
  Certifier(obligations::World& world, search::IsView is_view, const SolverOptions& options);

  /// Proves the user's lemmas. It comes before any goal.
  void take(std::vector<search::Hint> hints) { hints_.emplace(prover_, std::move(hints)); }
  /// In a certificate, the proof stands under `name`. `give_up` is asked now and then, and may be empty.
  Attempt prove(const std::string& name, const obligations::Goal& goal, bool about_collisions,
                const std::function<bool()>& give_up = {});
  /// Adds the hint that the goal lacks, if any, to what `prove` has said of it.
  void add_skeleton(const obligations::Goal& goal, const search::Surroundings& around, Attempt& attempt);

  /// Those of a named backend, if the goals speak of its invariant.
  std::optional<search::Ghosts> ghosts;
  /// If set, the goals speak of the invariants that it has guessed.
  search::Keepers* keepers = nullptr;

 private:
  Attempt replay(const std::string& name, const obligations::Goal& goal);
  void review(const obligations::Goal& goal, const std::vector<Instance>& uses, Attempt& attempt);

  obligations::World& world_;
  std::shared_ptr<Certificate> certificate_;
  bool prunes_, explains_;
  Solver solver_;
  Kernel kernel_{solver_};
  certificate::Pruner pruner_{kernel_, solver_};
  search::Prover prover_;
  std::optional<search::Hints> hints_;
  std::map<const obligations::Goal*, Attempt> attempts_;
  std::map<const obligations::Goal*, search::Blame> blames_;  ///< Until their skeletons are written.
};

}  // namespace authcheck::checker
