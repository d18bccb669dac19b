// The top-level cells to which a component's operations write, such as a cache that outlives each run.
//
// Each of their fields is a slot with an invariant. That holds after start-up, each operation keeps it, and
// nothing else can reach the cell. So it holds whenever an operation starts.
#pragma once

#include "obligations/backend/layout.h"
#include "obligations/component/component.h"
#include "obligations/relation/world.h"

namespace authcheck::obligations {

class OwnState {
 public:
  struct Source {
    /// All that a side may run, apart from the component's operations.
    Sides<std::vector<core::Symbol>> other_code;
    /// It is given the first values of a side's slots, and the functions that run its operations, which take
    /// the slots of two moments last. It guesses a formula over the hole `value` for each slot. The goals are
    /// sound whatever it says.
    std::function<logic::Terms(const logic::Terms&, const std::vector<logic::Symbol>&)> guess;
  };

  explicit OwnState(World& world) : world_(world) {}

  /// Takes in the cells to which the definitions so far could not write. Answers whether there is a new one.
  bool grow(const Component& component, const Source& source);
  void guess_invariants(Side side, const std::vector<logic::Symbol>& runs, const Source& source);

  [[nodiscard]] bool is_empty() const { return initial_.prover.empty() && initial_.verifier.empty(); }
  /// The values of the slots after start-up.
  [[nodiscard]] const logic::Terms& initial(Side side) const { return initial_[side]; }
  [[nodiscard]] logic::Term invariant(Side side, logic::Args slots) const;

  /// A moment in which the cells hold these slots. Only the last may write to them.
  logic::Term moment(translate::Body& body, Side side, logic::Args slots, bool is_last,
                     const translate::Body::Work& work);
  /// If the side has slots, the pair of the outcome and their tuple.
  logic::Term with_slots(translate::Body& body, Side side, logic::Term outcome);

 private:
  std::set<translate::Cell> reached(Side side, const std::vector<core::Symbol>& code);

  World& world_;
  Sides<Layout> layouts_;  ///< Only their idle forms are used.
  Sides<logic::Terms> initial_, invariants_;
};

}  // namespace authcheck::obligations
