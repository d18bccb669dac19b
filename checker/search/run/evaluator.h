// Gives closed terms of the logic their values, by unfolding definitions. Digests are the real ones.
#pragma once

#include "model/logic/theory.h"

namespace authcheck::checker::search {

/// It remembers the calls that it has unfolded, and counts what it has hashed as really hashed. It needs
/// `with_large_stack`.
class Evaluator {
 public:
  /// Each use of `value` may visit this many terms.
  explicit Evaluator(std::int64_t fuel = 1'000'000) : fuel_(fuel) {}

  /// The value of the term where the variables have these values, which are constants. A part that the logic
  /// leaves open stays as it is: a missing field, a choice, a call that does not end. The result is null if a
  /// condition is open, or if the fuel runs out.
  logic::Term value(logic::Term term, logic::Args variables = {}, logic::Args values = {});

 private:
  /// The parts of one definition that have been evaluated, starting with its parameters.
  struct Frame {
    logic::TermMap<logic::Term> values;
    logic::Number rank = 0;
  };
  struct Outcome {
    logic::Term value;  ///< Null unless the call ends.
    logic::Number rank = 0;
  };

  logic::Term evaluate(logic::Term term, Frame& frame);
  logic::Term reduce(logic::Term term, Frame& frame);
  logic::Term reduce_call(logic::Term term, Frame& frame);
  const Outcome& unfold(logic::Term call);
  logic::Term depth(logic::Term value);
  logic::Term has(logic::Symbol shape, logic::Term value);
  void spend();

  std::int64_t fuel_;
  std::int64_t fuel_left_ = 0;
  int nesting_ = 0;
  logic::TermMap<Outcome> calls_;
  logic::TermMap<logic::Term> known_;  ///< Of `Real`, `Depth`, `Has` and `Preimage`.
};

}  // namespace authcheck::checker::search
