// Proves a backend: it guesses interpretations, and keeps the first whose goals all hold.
#pragma once

#include <memory>
#include <vector>

#include "checker/driver/engines.h"
#include "checker/prove/goals/backend/goals.h"
#include "checker/prove/prove.h"

namespace authcheck::checker {

class BackendProof {
 public:
  /// The arguments must outlive it, and it must outlive all further use of the world's engine.
  BackendProof(obligations::World& world, Prover& prover);
  ~BackendProof();

  /// Null unless the backend is proved.
  [[nodiscard]] const obligations::Monad* monad() const;
  /// The same monad with any string as a digest. Null unless its evidence for `auth` is lawful for them all.
  const obligations::Monad* monad_for_any_digest();

  /// One for each goal and property. If the backend is not proved, they are those of the guess that got
  /// furthest.
  std::vector<MemberAttempt> attempts();

 private:
  struct Candidate;

  void search();
  void try_format(const obligations::Format& format, obligations::Invariant invariant);
  Candidate& attempt(const obligations::Format& format, const obligations::Invariant& invariant);
  const Attempt& prove_next(Candidate& candidate);

  obligations::World* world_;
  Prover* prover_;
  obligations::Sides<obligations::Members> members_;
  std::vector<std::unique_ptr<Candidate>> candidates_;
  Candidate* best_ = nullptr;
  OpenGoal obstacle_;  ///< Why there is no candidate.
};

}  // namespace authcheck::checker
