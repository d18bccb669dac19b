// The goals of a hand-written operation: it takes related arguments to related results.
#pragma once

#include <memory>

#include "checker/prove/goals/monad.h"
#include "checker/prove/goals/relation.h"

namespace authcheck::obligations::inline by_paths {

/// The arguments must outlive it, and it must outlive its goals.
class OperationGoals {
 public:
  OperationGoals(World& world, Relation& relation, const Monad& monad, const Operation& operation)
      : world_(&world), relation_(&relation), monad_(&monad), operation_(&operation) {}

  /// Unary: the side ends, does not raise, and leaves no state of its own behind.
  Goal safety(Side side);
  /// Binary: if the verifier accepts, its result is related to the ideal's.
  Goal security();
  /// Ternary: the verifier accepts the prover's items and no more, and the three results are related.
  Goal correctness();

  /// The opposites of what a proof that is not vacuous needs.
  Goal never_applies(Property property);
  Goal never_accepts();

  /// Whether the goals that were explored read a top-level cell. They take it to hold what it held at
  /// start-up, which is so if every operation is safe.
  [[nodiscard]] bool reads_shared_state() const { return reads_shared_state_; }

 private:
  /// What each side gave. The verifier's is null if it rejected.
  using Results = Sides<symbolic::Term>;

  symbolic::TermList arguments(symbolic::Run& run, Property property);
  Results run_sides(symbolic::Run& run, Sides<bool> sides, Property property);
  symbolic::Term build(symbolic::Run& run, Side side, const symbolic::TermList& arguments);
  void as_one_moment(symbolic::Run& run, bool running, const std::function<void()>& work);
  void require_related(symbolic::Run& run, Side side, const Results& results);

  World* world_;
  Relation* relation_;
  const Monad* monad_;
  const Operation* operation_;
  bool reads_shared_state_ = false;
};

/// That a hint is true for all its arguments. It hashes nothing, though it may call code that does.
Goal lemma_goal(World& world, IdealShapes& shapes, const Lemma& lemma);

}  // namespace authcheck::obligations::inline by_paths
