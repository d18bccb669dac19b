// The state of one side along one path: a value for each slot of its layout.
//
// Methods that `forget` assume the side's own invariant, and those that `read` require it.
#pragma once

#include "checker/prove/goals/backend/interpretation.h"

namespace authcheck::obligations::inline by_paths {

class State {
 public:
  /// No slot has a value yet.
  State(const Interpretation& monad, symbolic::Run& run, Side side);

  /// Any state of a run. If a `moment` is given, the links hold with the other side's caches of that moment.
  void enter(symbolic::Term moment = {});
  /// Any state between runs.
  void enter_idle();
  /// As after the client's own code, which reaches the heap through `auth`.
  void forget_heap();
  /// As after a computation of which nothing is known. Gives what that returned.
  symbolic::Term succeed(symbolic::Term answer);

  /// Takes the first state of a run from what `run` gives to the computation.
  void read_start(std::span<const symbolic::Term> arguments);
  void read_arguments(std::span<const symbolic::Term> arguments);
  /// Gives the answer, or null if the outcome is a rejection.
  symbolic::Term read_outcome(const symbolic::Outcome& outcome);
  void read_heap();
  void read_idle();
  /// Requires that nothing on which a proof could depend differs from an earlier state.
  void require_as(const State& earlier, const std::string& who) const;

  /// Runs a computation, and leaves the slots as they were.
  symbolic::Outcome run(symbolic::Term computation) const;
  [[nodiscard]] symbolic::TermList arguments() const;
  [[nodiscard]] bool is_rejection(const symbolic::Outcome& outcome) const;
  /// For `Layout::kProof` it is a list, in the order in which the side holds it.
  symbolic::Term& operator[](std::size_t slot) { return values_.at(slot); }
  symbolic::Term operator[](std::size_t slot) const { return values_.at(slot); }
  /// Whether no item has been added or read since an earlier state.
  [[nodiscard]] bool is_as_far_as(const State& earlier) const;
  /// Assumes that the verifier's unread items are these.
  void assume_unread(symbolic::Term items);
  /// Whether they are. If it keeps the whole proof, `items` must be an end of that.
  bool has_unread(symbolic::Term items) const;
  /// Whether each of the prover's computations returns its own items, and is given none.
  [[nodiscard]] bool returns_own_items() const;

 private:
  void store();
  void forget(const symbolic::TermList& patterns, symbolic::Term moment);
  [[nodiscard]] symbolic::Term build(symbolic::Term pattern) const;
  [[nodiscard]] symbolic::TermList known_cells() const;
  void match_heap(const symbolic::TermList& patterns, symbolic::TermList& found) const;
  void adopt(const symbolic::TermList& found);
  [[nodiscard]] symbolic::Term list_in(symbolic::Term proof) const;
  [[nodiscard]] symbolic::Term length_of_proof() const;
  [[nodiscard]] bool matters(std::size_t slot) const;

  const Interpretation* monad_;
  const Layout* layout_;
  symbolic::Run* run_;
  Side side_;
  symbolic::TermList values_;
  std::vector<std::size_t> cell_slots_;
};

}  // namespace authcheck::obligations::inline by_paths
