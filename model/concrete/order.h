// Notices where the order of operands, which OCaml leaves open, could change what a top level computes.
//
// A proof starts from the values that this evaluator gives the top level, so those must be the same in every
// order. For the code that runs later, the translator makes a check of its own.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "model/concrete/value.h"

namespace authcheck::concrete {

class OrderWatch {
 public:
  /// A count of accesses to cells. The first is at 1.
  using Time = std::uint64_t;

  [[nodiscard]] Time now() const { return now_; }
  /// An operand starts. What the others of its expression did, after `since`, could as well come later.
  void enter(Time since) { unordered_.push_back({since, now_}); }
  void leave() { unordered_.pop_back(); }
  [[nodiscard]] bool in_operand() const { return !unordered_.empty(); }

  void read(Value block) {
    if (in_operand() && block.is_mutable()) access(block, false);
  }
  void write(Value block) {
    if (in_operand()) access(block, true);
  }
  /// An exception ends this expression, and so cuts off the operands that were to come.
  void note_raise(const core::Expr& expr);
  /// Drops the record of accesses. No operand may be under way.
  void forget() { cells_.clear(); }

  /// How often the order has been seen to matter.
  std::uint64_t doubts = 0;

 private:
  struct Span {
    Time after, until;
  };
  struct Accesses {
    Time read = 0, written = 0;
  };

  void access(Value cell, bool writes);
  [[nodiscard]] bool is_unordered(Time time) const;

  Time now_ = 0;
  std::vector<Span> unordered_;  ///< One for each operand that is under way, outermost first.
  std::unordered_map<std::uintptr_t, Accesses> cells_;
};

}  // namespace authcheck::concrete
