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
/// Nothing if `go_on`, which sees the cases so far after each, answers false.
std::optional<Cases> cases_after(Engine& engine, const Facts& facts, const std::function<void(Path&)>& step,
                                 const std::function<bool(const Cases&)>& go_on);

/// Notes whether the step ends its path.
void noting_success(bool& ended, const std::function<void()>& step);

/// What `attempt` answers, or false if it takes more than this work.
bool within(Engine& engine, std::int64_t work, const std::function<bool()>& attempt);

/// Whether the other facts say all that the call does.
inline bool is_spent(const Call& call) {
  return call.unfolded && (call.is_recursive() || call.function == Call::Function::Element);
}

/// Whether it decodes a string of which nothing else is known, so that unfolding it would show nothing.
bool is_blind(const Facts& facts, const Call& call);

/// The variables that stand for results of the user's recursive calls which are not unfolded, apart from one.
TermList awaited(const Facts& facts, std::size_t apart_from);

/// Of an `Apply`, a `Build` or a `Loop` among the facts.
const symbolic::Summary& summary_of(Engine& engine, const Facts& facts, const Call& call);

/// Whether it is a call of a function of the user's that gives an integer and nothing else.
bool computes_integer(Engine& engine, const Facts& facts, const Call& call);

Term new_variable(symbolic::Terms& terms, Facts& facts, const symbolic::Shape* shape, std::string_view name);

/// The facts with every call unfolded that does not lead to one of its own function, or does so by taking a
/// known element off its list.
Cases unwrap(Engine& engine, const Facts& facts);

/// Finds the call whose unfolding leaves the fewest cases.
class Unfolder {
 public:
  explicit Unfolder(Engine& engine) : engine_(&engine) {}

  /// Which variables of its argument a call may learn about.
  enum class Splits : std::uint8_t {
    Nothing,
    Inputs,  ///< Not those that another call is yet to give.
    Anything,
  };
  struct Allowance {
    std::size_t cases = 0;  ///< 0 leaves the call alone.
    Splits splits = Splits::Inputs;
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
