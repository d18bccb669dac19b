#include "checker/prove/round.h"

#include <algorithm>

#include "checker/prove/bundles.h"
#include "checker/prove/driver.h"
#include "checker/prove/slice.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr std::int64_t kFirstTryWork = 700'000;

}  // namespace

std::vector<bool> Strategy::Round::run() {
  if (depth_ < kDeepest) learn_beforehand();
  if (depth_ == 0) start_on_goal();
  induct_directly(Help::None);
  induct_otherwise(Help::None);
  if (seems_false()) return agenda_.done;
  for (std::size_t i = 0; i < agenda_.cases.size(); ++i)
    agenda_.done[i] = agenda_.done[i] || strategy_.inductor_.search().refutes(agenda_.cases[i]);
  if (depth_ >= kDeepest) return agenda_.done;
  induct_directly(Help::Lemmas);
  induct_otherwise(Help::Lemmas);
  if (depth_ > 0) return agenda_.done;
  learn_piecemeal();
  attempt(Help::Subgoals, [&](const Facts& facts) { return widened(sliced(facts)); });
  attempt(Help::Lemmas, [&](const Facts& facts) { return widened(minimize(tester_, sliced(facts))); });
  attempt(Help::Lemmas, [&](const Facts& facts) { return widened(tidy(engine_.terms, facts)); });
  return agenda_.done;
}

/// Most goals give way to their own cases as clauses. Where those are slow to, a postcondition is the better
/// bet.
void Strategy::Round::start_on_goal() {
  const bool finished = within(engine_, kFirstTryWork, [&] {
    induct_directly(Help::None);
    return true;
  });
  if (!finished) tried_.clear();
  if (agenda_.left().empty()) return;
  ++strategy_.setbacks_;
  if (seems_false()) return;
  learn_from_calls();
  learn_postconditions();
}

void Strategy::Round::induct_directly(Help help) {
  // A law is as general as it needs to be, and what a step leaves open has much that is beside the point.
  if (purpose_ == Purpose::Law) attempt(help, std::bind_front(&Round::plain, this));
  if (purpose_ == Purpose::Subgoal) attempt(help, std::bind_front(&Round::of_core, this));
  if (help == Help::None)
    attempt(help, [&](const Facts& facts) { return directed(sliced(facts), true, true); });
  attempt(help, [&](const Facts& facts) { return directed(sliced(facts), true); });
}

void Strategy::Round::induct_otherwise(Help help) {
  attempt(help, [&](const Facts& facts) {
    const Instance start = directed(sliced(facts), true);
    return through(engine_.terms, without_counts(engine_, start.clause), start.binding);
  });
  if (help == Help::None && purpose_ == Purpose::Goal) attempt(help, std::bind_front(&Round::of_core, this));
  attempt(help, std::bind_front(&Round::plain, this));
  attempt(help, [&](const Facts& facts) { return directed(sliced(facts), false); });
  attempt(help, [&](const Facts& facts) { return widened(essential(facts)); });
}

void Strategy::Round::attempt(Help help, const Generalization& generalize) {
  const auto prepare = [&](const Clause& goal, const Facts& open) {
    const auto is_helper = [&](const Call& call) { return !calls_same(goal, call); };
    return depth_ == 0 && !about_collisions_ &&
           strategy_.learn_lemmas(bundles_of(engine_, open, is_helper), false, depth_ + 1);
  };
  const auto learn = [&](const Clause& goal, const Facts& open) {
    return help != Help::None && (learn_about_helpers(goal, open) || learn_about(open));
  };
  const auto accept = [&](const Clause& goal, const Facts& open, bool early) {
    const bool moved_on = std::ranges::any_of(open.calls, [&](const Call& call) {
      return call.function <= Call::Function::Loop && !call.unfolded && is_users(call) &&
             !calls_same(goal, call);
    });
    if (depth_ != 0 || early) return depth_ == 0 && moved_on && about_collisions_;
    return help == Help::Subgoals;
  };
  const auto refute = [&](const Cases& open) {
    return strategy_.refute(open, about_collisions_, Purpose::Subgoal, depth_ + 1);
  };
  const auto is_new = [&](Term keys) { return tried_.emplace(help, keys.id()).second; };
  try {
    strategy_.inductor_.attempt(agenda_, generalize, is_new, {prepare, learn, accept, refute});
  } catch (const Stuck&) {  // NOLINT(bugprone-empty-catch): the next guess may do better.
  }
}

bool Strategy::Round::seems_false() {
  return std::ranges::any_of(agenda_.left(),
                             [&](const Facts& facts) { return !tester_.seems_impossible(facts); });
}

/// Whether the theorems give the result of a call, once the rest is known.
bool Strategy::Round::is_implied(const Facts& facts, std::size_t index) {
  if (strategy_.inductor_.knowledge().theorems.empty()) return false;
  const auto other_result = cases_after(engine_, facts, [&](Path& path) {
    const Call call = facts.calls[index];
    path.forget(index);
    Run again(engine_, path);
    again.stamp.ran = false;
    path.distinguish(again.record(call.function, call.argument), call.result);
  });
  return std::ranges::all_of(*other_result, [&](const Facts& one) {
    return strategy_.inductor_.search().apply_theorems(one).empty();
  });
}

Facts Strategy::Round::essential(const Facts& facts) {
  const Facts kept = without_guards(engine_.terms, facts);
  return without_idle_calls(engine_, about_collisions_ ? kept : without_hashing(engine_, kept),
                            std::bind_front(&Round::is_implied, this));
}

Facts Strategy::Round::sliced(const Facts& facts) { return without_sources(engine_.terms, essential(facts)); }

Instance Strategy::Round::plain(const Facts& facts) { return make_clause(engine_.terms, sliced(facts)); }

/// In a hurry, a clause is left alone if another with the same functions needed no widening.
Instance Strategy::Round::widened(const Facts& facts, bool hurry) {
  Instance start = make_clause(engine_.terms, facts);
  const std::string functions = functions_of(engine_, facts);
  if (hurry && steady_.contains(functions)) return start;
  auto known = widened_.find(start.clause.key);
  if (known == widened_.end())
    known =
        widened_.emplace(start.clause.key, widen(engine_, strategy_.inductor_.search(), start.clause)).first;
  if (known->second.steady) steady_.insert(functions);
  return through(engine_.terms, known->second.instance, start.binding);
}

/// With its loops followed in the `likelier` direction, or else the other.
Instance Strategy::Round::directed(const Facts& facts, bool likelier, bool hurry) {
  return widened(about_collisions_ && climbs(engine_, facts) == likelier ? backward(engine_, facts) : facts,
                 hurry);
}

/// Of the first part of the case that seems impossible by itself, or else of all of it.
Instance Strategy::Round::of_core(const Facts& facts) {
  const Facts whole = sliced(facts);
  for (const Facts& part : parts_of(engine_.terms, whole)) {
    if (tester_.seems_impossible(part)) return directed(part, true);
  }
  return directed(whole, true);
}

}  // namespace authcheck::checker::prover
