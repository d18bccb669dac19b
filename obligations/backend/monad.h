// The interpretation of `t m` for a named backend. It may be relied on once all of `BackendGoals` are proved.
#pragma once

#include "obligations/backend/state.h"
#include "obligations/backend/world.h"
#include "obligations/codec/codec.h"
#include "obligations/relation/monad.h"

namespace authcheck::obligations {

class NamedMonad final : public Monad {
 public:
  /// The guess is of another theory. From now on, no definition of the world can read the backend's cells
  /// outside a run. Throws `logic::Malformed`.
  NamedMonad(BackendWorld& its_world, const Guess& its_guess);

  BackendWorld& world;
  const Guess guess;  ///< With the spec's own invariants.
  const Codec codec;

  [[nodiscard]] std::vector<std::string> state(Side side) const override;
  logic::Term execute(translate::Body& body, Side side, logic::Term computation, logic::Args state) override;
  logic::Term before(Side side, logic::Args state) override;
  logic::Term after(Side side, logic::Term state) override;
  logic::Term after_rejection(logic::Term given) override;
  logic::Terms reading(Goal& goal, logic::Args provers, logic::Term provers_after, logic::Term rest) override;
  logic::Term in_step(logic::Term provers_after, logic::Term verifiers_after, logic::Term rest) override;
  logic::Term carries(logic::Term digest) override { return codec.is_digest(digest); }
  logic::Term prover_auth(logic::Term value, logic::Term digest) override;

  /// Throws `logic::Malformed` unless `auth`s are as the goals of operations take them to be.
  void require_plain_auths() const;
  /// Some items, and then others.
  [[nodiscard]] logic::Term append(logic::Term front, logic::Term back) const;

  // Each state below is a tuple of slots.

  /// Any state that has the invariant.
  logic::Term any_state(Goal& goal, Side side);
  logic::Term any_idle_state(Goal& goal, Side side) const;
  /// Any state that may follow `before`, but for the invariant: after a computation, or else after calls of
  /// `auth`.
  logic::Term any_successor(Goal& goal, Side side, logic::Term before, bool has_computed) const;
  /// The slots on the heap; those and the arguments; and those and the log, which is all that outlasts a
  /// computation.
  enum class Among : std::uint8_t { Heap, Given, Passed };
  /// That the two agree on some slots.
  [[nodiscard]] logic::Term is_as(Side side, logic::Term state, logic::Term other, Among which) const;
  [[nodiscard]] logic::Term items(Side side, logic::Term state) const;
  [[nodiscard]] logic::Term is_joint(logic::Term provers, logic::Term verifiers) const;
  [[nodiscard]] logic::Term is_idle(Side side, logic::Term state) const;
  [[nodiscard]] logic::Term is_aborted(Side side, logic::Term state) const;
  [[nodiscard]] logic::Term is_rejection(Side side, logic::Term outcome) const;

 private:
  logic::Term invariant(Side side, logic::Term state, bool is_held);
  [[nodiscard]] Holes among(Side side, logic::Term state, Among which) const;
};

}  // namespace authcheck::obligations
