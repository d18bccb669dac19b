// The prover's one entry: it shows that a goal never reaches a violation, for inputs of every size.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "checker/prove/goals/goal.h"
#include "checker/trusted/ledger/attempt.h"

namespace authcheck::checker {

class Prover {
 public:
  /// The engine must outlive the prover.
  explicit Prover(symbolic::Engine& engine);
  ~Prover();

  /// By unfolding, induction and lemmas that it finds. It never throws `Stuck` or `Exhausted`.
  Attempt prove(const obligations::Goal& goal);
  /// The same, and what is proved is then used in later proofs.
  Attempt prove_lemma(const obligations::Goal& goal);
  /// Whether a short search finds a path to a violation on which no call is left open.
  bool finds_violation(const obligations::Goal& goal);

  /// Rises whenever a proof has not gone through at once.
  [[nodiscard]] int setbacks() const;

 private:
  class Work;
  std::unique_ptr<Work> work_;
};

}  // namespace authcheck::checker
