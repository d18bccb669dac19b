// Branches, and joining those that meet again.
//
// `if a <> b then ok := false; ...` forks, and both paths go through all that follows, so a row of such
// checks doubles the paths with each. Instead, the comparison can give an unknown that is 0 or 1, both arms
// can be run, and `ok` can become the term that is the one value or the other.
//
// This is sound because neither arm is told the condition. An arm that runs to its end with no split has
// assumed nothing, so what it gives is right wherever the program would take it, and the facts that it adds
// only define new terms.
#include <algorithm>
#include <array>
#include <utility>

#include "model/base/overloaded.h"
#include "model/eval/symbolic/primitives/primitives.h"
#include "model/eval/symbolic/run.h"

namespace authcheck::symbolic {
namespace {

/// A fork tells an induction more than a join does, so the first few of a run are taken.
constexpr int kFreeForks = 3;

/// Gives a flag a value for as long as it lives.
class Setting {
 public:
  Setting(bool& flag, bool value) : flag_(&flag), before_(std::exchange(flag, value)) {}
  Setting(const Setting&) = delete;
  Setting& operator=(const Setting&) = delete;
  ~Setting() { *flag_ = before_; }

 private:
  bool* flag_;
  bool before_;
};

/// Recognises a few steps of arithmetic, comparison and assignment. Such code cannot raise, hash, allocate,
/// recur or call a native function, so to run it where the program would not leaves no trace but its writes.
class ShortCode {
 public:
  ShortCode(Term closure, std::span<const Term> slots, int& budget)
      : closure_(closure), slots_(slots), budget_(&budget) {}

  bool has(const core::ExprPtr& expr) {
    const auto all = [&](const std::vector<core::ExprPtr>& parts) {
      return std::ranges::all_of(parts, [&](const core::ExprPtr& part) { return has(part); });
    };
    if (--*budget_ < 0) return false;
    return match(
        expr->node, [&](const core::Operate& e) { return is_plain(e.primitive) && all(e.operands); },
        [&](const core::Apply& e) { return has_call(e) && all(e.arguments); },
        [&](const core::If& e) { return has(e.then) && has(e.otherwise) && has(e.condition); },
        [&](const core::GetField& e) { return has(e.block); },
        [&](const core::SetField& e) { return has(e.block) && has(e.value); },
        [&](const core::Member& e) { return has(e.module); },
        [&](const core::Let& e) {
          rebound_.push_back(e.slot);
          return has(e.value) && has(e.body);
        },
        []<class Node>(const Node&) {
          return std::is_same_v<Node, core::Integer> || std::is_same_v<Node, core::String> ||
                 std::is_same_v<Node, core::Local> || std::is_same_v<Node, core::Captured>;
        });
  }

 private:
  static bool is_plain(core::Primitive primitive) {
    using enum core::Primitive;
    constexpr std::array kPlain{Identity, Boolean, Add,   Subtract, BitAnd,
                                BitOr,    BitXor,  Equal, Less,     StringLength};
    return std::ranges::find(kPlain, primitive) != kPlain.end();
  }

  bool has_call(const core::Apply& call) {
    const Term function = known_value(*call.function);
    if (!function || !function.is(Head::Kind::Closure) || function->head.group->recursive) return false;
    const core::Function& code =
        function->head.group->functions[static_cast<std::size_t>(function->head.tag)];
    return code.parameters.size() == call.arguments.size() &&
           ShortCode(function, {}, *budget_).has(code.body);
  }

  [[nodiscard]] Term known_value(const core::Expr& path) const {
    if (const auto* captured = std::get_if<core::Captured>(&path.node)) return closure_[captured->index];
    const auto* local = std::get_if<core::Local>(&path.node);
    const bool known =
        local != nullptr && local->slot < slots_.size() && std::ranges::count(rebound_, local->slot) == 0;
    return known ? slots_[local->slot] : Term();
  }

  Term closure_;
  std::span<const Term> slots_;
  std::vector<core::Slot> rebound_;  ///< The slots that the code itself fills.
  int* budget_;
};

bool has_short_arms(const core::If& choice, Term closure, std::span<const Term> slots) {
  constexpr int kMostExpressions = 64;
  int budget = kMostExpressions;
  ShortCode code(closure, slots, budget);
  return code.has(choice.then) && code.has(choice.otherwise);
}

/// `yes` if the bit is 1, and else `no`. Throws `WouldSplit` unless they differ in integers alone.
Term blend(Run& run, Term bit, Term yes, Term no) {
  yes = run.path().resolve(yes);
  no = run.path().resolve(no);
  if (yes == no) return yes;
  if (yes.is_integer() && no.is_integer()) return choose_by_bit(run, bit, yes, no);
  if (!yes.is(Head::Kind::Block) || !no.is(Head::Kind::Block) || yes->head != no->head ||
      yes->parts.size() != no->parts.size()) {
    throw WouldSplit{};
  }
  TermList parts;
  for (std::size_t i = 0; i < yes->parts.size(); ++i) parts.push_back(blend(run, bit, yes[i], no[i]));
  return run.terms().rebuild(yes, std::move(parts));
}

}  // namespace

/// The value of a `let`, or the first part of a sequence: whichever way it goes, the same code follows.
Term Run::evaluate_named(const core::Expr& value, Frame& frame) {
  const Setting named(may_join_, true);
  const auto* test = std::get_if<core::Operate>(&value.node);
  if (test == nullptr || test->primitive != core::Primitive::Equal || trial_ends_)
    return evaluate(value, frame);
  const TermList operands = evaluate_operands(test->operands, nullptr, frame);
  require_represented(*this, operands, test->representation);
  return can_compare_later(*path_, test->primitive, operands)
             ? compare_later(*path_, test->primitive, operands)
             : operate(test->primitive, operands);
}

/// Where cases fork, nothing is gained by a join in what they test.
Term Run::evaluate_cases(const core::Match& choice, Frame& frame, bool tail) {
  const Setting forking(may_join_, may_join_ && choice.cases.size() == 1 && choice.handlers.empty());
  return evaluate_match(choice, frame, tail);
}

Term Run::evaluate_operation(core::Primitive primitive, const TermList& operands) {
  const bool later = may_join_ && !trial_ends_ && can_compare_later(*path_, primitive, operands) &&
                     !is_decided(*path_, primitive, operands) && ++forks_ > kFreeForks;
  return later ? compare_later(*path_, primitive, operands) : operate(primitive, operands);
}

Term Run::evaluate_if(const core::If& choice, Frame& frame, bool tail) {
  const Setting joining(may_join_,
                        may_join_ && !trial_ends_ && has_short_arms(choice, frame.closure, frame.slots));
  const Term condition = path_->resolve(evaluate(*choice.condition, frame));
  if (may_join_ && condition.is_integer() && bounds(condition) == Interval{0, 1} && ++forks_ > kFreeForks) {
    if (const Term joined = join(condition, choice, frame)) return joined;
  }
  return evaluate(truth(condition) ? *choice.then : *choice.otherwise, frame, tail);
}

/// The value of both arms at once, with the writes of both. Or else null, and nothing is changed.
Term Run::join(Term bit, const core::If& choice, Frame& frame) {
  const Facts facts = path_->facts();
  const Setting unsplit(path_->splits_forbidden, true);
  try {
    Run yes = *this;
    Run no = *this;
    Run both = *this;
    const Term if_yes = yes.evaluate(*choice.then, frame);
    const Term value = blend(both, bit, if_yes, no.evaluate(*choice.otherwise, frame));
    for (const Run* arm : {&yes, &no}) {
      for (const auto& [number, writes] :
           std::span(arm->effects_.accesses).subspan(effects_.accesses.size())) {
        const Term cell = terms().compound({Head::Kind::Cell, number}, {});
        both.load(cell);
        if (writes) both.store(cell, blend(both, bit, yes.peek(cell), no.peek(cell)));
      }
    }
    *this = both;
    return value;
  } catch (const WouldSplit&) {  // NOLINT(bugprone-empty-catch): the fork will show what the arm does.
  } catch (const Failed&) {      // NOLINT(bugprone-empty-catch)
  } catch (const Stuck&) {       // NOLINT(bugprone-empty-catch)
  }
  path_->restore(facts);
  return {};
}

}  // namespace authcheck::symbolic
