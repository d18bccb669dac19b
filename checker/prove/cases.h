// Case analysis on stored facts, and the choice of what to unfold.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <vector>

#include "checker/prove/clause.h"

namespace authcheck::checker::prover {

/// Facts of which at least one holds wherever those that they came from do.
using Cases = std::vector<Facts>;

/// The cases that are left after a step. Where it gets stuck, what it had learnt stays. Nothing if they are
/// more than `limit`.
std::optional<Cases> cases_after(Engine& engine, const Facts& facts, const std::function<void(Path&)>& step,
                                 std::size_t limit = std::numeric_limits<std::size_t>::max());

/// The variables that stand for results of the user's recursive calls which are not unfolded, apart from one.
TermList awaited(const Facts& facts, std::size_t apart_from);

/// Finds the call whose unfolding leaves the fewest cases.
class Unfolder {
 public:
  explicit Unfolder(Engine& engine) : engine_(&engine) {}

  struct Allowance {
    std::size_t cases = 0;     ///< 0 leaves the call alone.
    bool may_preempt = false;  ///< It may split on a value that another call is yet to give.
  };
  std::optional<Cases> best(const Facts& facts, const std::function<Allowance(const Call&)>& allow);

 private:
  /// What an earlier try has shown. It saves work, and decides nothing.
  struct Seen {
    std::size_t at_least = 0;
    bool preempts = false;
  };
  Engine* engine_;
  std::map<std::vector<std::uint32_t>, Seen> seen_;
};

}  // namespace authcheck::checker::prover
