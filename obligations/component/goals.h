// The goals of a hand-written operation: it takes related arguments to related results.
//
// Each side is one function of the logic. Its safety shows that it ends and returns, so the other goals
// assume that.
#pragma once

#include "obligations/backend/backend.h"
#include "obligations/component/own_state.h"
#include "obligations/relation/monad.h"

namespace authcheck::obligations {

/// How the component's types are hashed: by the functions under `digests:`, and else by the verifier's own
/// `auth`.
Views::Hashing hashing_of(World& world, const Backend& backend, const Component& component, Monad& monad);

/// The arguments must outlive it.
class OperationGoals {
 public:
  OperationGoals(World& world, Views& views, Monad& monad, OwnState& own, const Operation& operation);

  [[nodiscard]] logic::Symbol function(Side side) const { return sides_[side]; }

  /// Unary: the side ends, does not raise, and writes to no older cell but the component's own.
  Goal safety(Side side);
  /// Unary: the invariant of those cells holds after start-up, and the side keeps it.
  Goal upkeep(Side side);
  /// Binary: if the verifier accepts, its result is related to the ideal's.
  Goal security();
  /// Ternary: the verifier accepts the prover's items and no more, and the three results are related.
  Goal correctness();

 private:
  /// One run of a side.
  struct Run {
    logic::Terms state;  ///< Before it.
    logic::Term outcome;
    logic::Term own_after;  ///< Null, or the tuple of the component's own slots.
    logic::Term accepts, state_after, result;
  };

  logic::Symbol define(Side side);
  logic::Terms arguments(Goal& goal, Property property);
  logic::Terms any_state(Goal& goal, Side side);
  Run run(Goal& goal, Side side, const logic::Terms& ideal, logic::Terms state, Property property);
  logic::Term expected(Goal& goal, Side side, const Run& ideal);
  void claim_related(Goal& goal, Side side, const Run& run, logic::Term view);

  World* world_;
  Views* views_;
  Monad* monad_;
  OwnState* own_;
  const Operation* operation_;
  Sides<logic::Symbol> sides_{};
  std::optional<logic::Symbol> precondition_, provable_when_;
};

}  // namespace authcheck::obligations
