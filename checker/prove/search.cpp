#include "checker/prove/search.h"

#include <algorithm>

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr std::uint8_t kLastGeneration = 40;
constexpr std::size_t kStepCases = 10;
constexpr std::size_t kFinishCases = 70;
constexpr int kFinishSplits = 150;
constexpr std::int64_t kFinishWork = 150'000;
constexpr std::size_t kMaxInstances = 64;
constexpr std::size_t kInstanceCases = 40;
constexpr std::size_t kInstancesPerClause = 4;

/// The first call of a function of the user's, whose recursion an induction follows. It may be null.
const Call* driver_of(const Clause& clause) {
  const auto first = std::ranges::find_if(
      clause.facts.calls, [](const Call& call) { return call.is_recursive() && !is_honest(call); });
  return first == clause.facts.calls.end() ? nullptr : &*first;
}

bool is_recursion_of(const Call* driver, const Call& call) {
  return driver != nullptr && call.is_recursive() && call.generation > 0 && code_of(call) == code_of(*driver);
}

bool has_recurred(const Clause& clause, const Facts& facts) {
  const Call* driver = driver_of(clause);
  return driver == nullptr ||
         std::ranges::any_of(facts.calls, [&](const Call& call) { return is_recursion_of(driver, call); });
}

}  // namespace

Unfolder::Allowance ContradictionSearch::allowance(const Call& call, Stage stage) const {
  using enum Unfolder::Splits;
  if (call.generation > kLastGeneration) return {};
  if (stage == Stage::Arithmetic) return {call.is_recursive() ? 0 : kFinishCases, Anything};
  if (stage == Stage::Finish && splits_left_ > 0) {
    if (call.generation == 0 || (call.function == Call::Function::Operate && call.generation == 1))
      return {kFinishCases, Anything};
    if (call.generation == 1) return {4, Anything};
  }
  if (stage == Stage::Step && call.is_recursive() && call.generation == 0) return {kStepCases, Inputs};
  // A result can force one step after another for ever.
  return {1, call.generation > 1 ? Nothing : stage == Stage::Finish ? Anything : Inputs};
}

/// A loop whose input starts with what another call is yet to give cannot take a first step. It is cut there.
std::optional<Cases> ContradictionSearch::split_input(const Facts& facts) {
  Terms& terms = engine_->terms;
  for (std::size_t index = 0; index < facts.calls.size(); ++index) {
    const Call& call = facts.calls[index];
    if (call.function != Call::Function::Loop || call.unfolded || call.generation > 0) continue;
    const TermList pending = awaited(facts, index);
    std::vector<Loops::Cut> cuts;
    const std::function<void(Term, Position)> look = [&](Term value, Position at) {
      const bool joined = value.is(Term::Kind::Append) ||
                          (value.is(Term::Kind::Concat) && !terms.length(value[0]).is_ground());
      if (joined && std::ranges::find(pending, value[0]) != pending.end()) {
        cuts.push_back(
            {at, value[0], value.is_string() ? terms.concat(std::span(value->parts).subspan(1)) : value[1]});
      }
      for (std::size_t i = 0;
           value.is(Term::Kind::Compound) && value->label != "::" && i < value->parts.size(); ++i) {
        at.push_back(i);
        look(value[i], at);
        at.pop_back();
      }
    };
    look(call.argument, {});
    const auto is_original = [&](const Loops::Cut& cut) {
      // What followed the input from the start is no reason to cut.
      return cut.back.is(Term::Kind::Variable) &&
             cut.back->constant < static_cast<Number>(goal_->clause->variables.size()) &&
             cut.front->constant < static_cast<Number>(goal_->clause->variables.size());
    };
    if (std::ranges::all_of(cuts, is_original)) continue;
    bool applies = true;
    auto cases = cases_after(*engine_, facts, [&](Path& path) {
      // If the rule gets stuck, the facts stay true but the search gains nothing.
      const bool so_far = std::exchange(applies, false);
      try {
        applies = engine_->loops.split_input(path, index, cuts) && so_far;
      } catch (const Impossible&) {
        applies = so_far;
        throw;
      }
    });
    if (applies) return cases;
  }
  return std::nullopt;
}

bool ContradictionSearch::is_new(Branch& branch, const Clause& clause, const Binding& binding) {
  Trail trail;
  Path path(*engine_, branch.facts, trail);
  const auto covers = [&](const auto& earlier) {
    return earlier.first == &clause && std::ranges::equal(earlier.second, binding, [&](Term old, Term now) {
             return !now || (old && path.resolve(old) == now);
           });
  };
  if (std::ranges::any_of(branch.tried, covers)) return false;
  branch.tried.emplace_back(&clause, binding);
  return true;
}

std::optional<Cases> ContradictionSearch::apply_theorem(Branch& branch) {
  for (const Theorem& theorem : *theorems_) {
    if (branch.tried.size() >= kMaxInstances + 4 * theorems_->size() || theorem.triggers.empty()) continue;
    for (const Match& match : matches(engine_->terms, theorem.clause, branch.facts, theorem.triggers)) {
      if (!is_new(branch, theorem.clause, match.binding)) continue;
      return cases_after(*engine_, branch.facts, [&](Path& path) {
        Binding binding = match.binding;
        if (complete(*engine_, path, theorem.clause, binding, 2))
          exclude(*engine_, path, theorem.clause, binding, 2);
      });
    }
  }
  return std::nullopt;
}

/// Takes the steps of a stage for as long as there are any, and hands each case that is left to `then`, until
/// that answers false.
bool ContradictionSearch::advance(Branch branch, Stage stage, const Continuation& then) {
  const auto unfolding = [&](Stage at) {
    return unfolder_->best(branch.facts, [&](const Call& call) { return allowance(call, at); });
  };
  for (;;) {
    std::optional<Cases> cases = unfolding(Stage::Simplify);
    if (!cases) cases = apply_theorem(branch);
    if (!cases && goal_ != nullptr) cases = split_input(branch.facts);
    if (!cases && stage != Stage::Simplify) cases = unfolding(stage);
    if (!cases) return then(std::move(branch));
    if (cases->size() == 1) {
      branch.facts = std::move(cases->front());
      continue;
    }
    --splits_left_;
    return std::ranges::all_of(*cases, [&](Facts& facts) {
      return advance({std::move(facts), branch.tried}, stage, then);
    });
  }
}

/// Applies each hypothesis where it matches best, or within `slack` calls of that.
bool ContradictionSearch::assume_hypotheses(Branch branch, int slack, const Continuation& then) {
  std::vector<Guess> guesses;
  for (const Hypothesis& hypothesis : group_) {
    if (slack == 0 && !has_recurred(*hypothesis.clause, branch.facts)) continue;
    for (Match& match : instances(branch, hypothesis, slack))
      guesses.push_back({&hypothesis, std::move(match)});
  }
  std::ranges::stable_sort(guesses, {}, [&](const Guess& guess) {
    return std::pair(guess.match.doubts, guess.hypothesis != goal_);
  });
  return apply_guesses(std::move(branch), std::move(guesses), then);
}

/// Takes the guess that leaves the fewest cases first. One that ends no case is not worth its splits.
bool ContradictionSearch::apply_guesses(Branch branch, std::vector<Guess> guesses, const Continuation& then) {
  std::optional<Cases> fewest;
  std::size_t best = 0;
  for (const std::size_t limit : {std::size_t{1}, std::size_t{3}, kInstanceCases}) {
    for (std::size_t i = 0; i < guesses.size() && !fewest;) {
      bool useful = false;
      std::optional<Cases> cases = apply_guess(branch.facts, guesses[i], limit, useful);
      if (cases && !useful) {
        guesses.erase(guesses.begin() + static_cast<std::ptrdiff_t>(i));
        continue;
      }
      fewest = std::move(cases);
      best = i++;
    }
  }
  if (!fewest) return then(std::move(branch));
  used_.insert(guesses[best].hypothesis->clause);
  guesses.erase(guesses.begin() + static_cast<std::ptrdiff_t>(best));
  return std::ranges::all_of(*fewest, [&](Facts& facts) {
    return advance({std::move(facts), branch.tried}, Stage::Simplify,
                   [&](Branch next) { return apply_guesses(std::move(next), guesses, then); });
  });
}

std::vector<Match> ContradictionSearch::instances(Branch& branch, const Hypothesis& hypothesis, int slack) {
  Trail trail;
  Path scratch(*engine_, branch.facts, trail);
  std::vector<Match> chosen;
  std::set<const Call*> followed;
  std::optional<Match> best;
  for (const Match& match : matches(engine_->terms, *hypothesis.clause, branch.facts)) {
    if (!descends(scratch, *goal_, hypothesis, match.binding)) continue;
    if (!best) best = match;
    // Each recursive call of the driver gets its best match, too.
    bool follows_another = false;
    for (const Call* call : match.found) {
      follows_another =
          (is_recursion_of(driver_of(*hypothesis.clause), *call) && followed.insert(call).second) ||
          follows_another;
    }
    const bool worse = match.calls < best->calls - slack || (slack == 0 && match.doubts > best->doubts);
    if ((worse && !follows_another) || chosen.size() == kInstancesPerClause) continue;
    if (is_new(branch, *hypothesis.clause, match.binding)) chosen.push_back(match);
  }
  return chosen;
}

std::optional<Cases> ContradictionSearch::apply_guess(const Facts& facts, const Guess& guess,
                                                      std::size_t limit, bool& useful) {
  const Hypothesis& hypothesis = *guess.hypothesis;
  const auto step = [&](Path& path) {
    Binding binding = guess.match.binding;
    if (!complete(*engine_, path, *hypothesis.clause, binding, 1)) return;
    for (std::size_t i = 0; i < binding.size() && hypothesis.clause == goal_->clause; ++i) {
      binding[i] = path.resolve(binding[i] ? binding[i] : goal_->clause->variables[i]);
    }
    if (!descends(path, *goal_, hypothesis, binding)) return;
    try {
      exclude(*engine_, path, *hypothesis.clause, binding);
    } catch (const Impossible&) {
      useful = true;
      throw;
    }
  };
  return cases_after(*engine_, facts, step, limit);
}

bool ContradictionSearch::ends_by_arithmetic(Facts facts) {
  std::erase_if(facts.calls, [](const Call& call) { return call.is_recursive(); });
  return within(*engine_, kFinishWork, [&] {
    return advance({facts, {}}, Stage::Arithmetic, [](const Branch&) { return false; });
  });
}

bool ContradictionSearch::finish(const Branch& branch) {
  splits_left_ = kFinishSplits;
  const auto ends = [&](Branch last) {
    return advance(std::move(last), Stage::Finish, [](const Branch&) { return false; });
  };
  const auto ends_with_more = [&] {
    splits_left_ = kFinishSplits;
    return assume_hypotheses(branch, 2, [&](Branch next) {
      return advance(std::move(next), Stage::Finish, [&](Branch last) {
        return splits_left_ > 0 && assume_hypotheses(std::move(last), 0, ends);
      });
    });
  };
  return ends_by_arithmetic(branch.facts) || within(*engine_, kFinishWork, [&] { return ends(branch); }) ||
         (goal_ != nullptr && within(*engine_, kFinishWork, ends_with_more));
}

bool ContradictionSearch::is_plainly_false(const Facts& facts) {
  const auto simplifies_away = [&] {
    return advance({facts, {}}, Stage::Simplify, [](const Branch&) { return false; });
  };
  return ends_by_arithmetic(facts) || within(*engine_, kFinishWork, simplifies_away);
}

Cases ContradictionSearch::apply_theorems(const Facts& facts) {
  Cases left;
  const std::function<void(Branch)> go_on = [&](Branch branch) {
    std::optional<Cases> cases = apply_theorem(branch);
    if (!cases) left.push_back(branch.facts);
    for (Facts& next : cases.value_or(Cases{})) go_on({std::move(next), branch.tried});
  };
  go_on({facts, {}});
  return left;
}

bool ContradictionSearch::refutes(const Facts& facts) { return finish({facts, {}}); }

bool ContradictionSearch::induct(const Hypothesis& goal, std::span<const Hypothesis> group,
                                 const std::function<bool(const Facts&, bool)>& defer) {
  goal_ = &goal;
  group_ = group;
  const auto close = [&](const Branch& left) { return finish(left) || defer(left.facts, false); };
  // What one round of hypotheses has split may let another match.
  const auto round = [&](const Continuation& then) -> Continuation {
    return [this, then](Branch branch) {
      return assume_hypotheses(std::move(branch), 0,
                               [&](Branch next) { return advance(std::move(next), Stage::Step, then); });
    };
  };
  const auto step = [&](const Facts& facts) {
    return advance({facts, {}}, Stage::Step, round(round(close)));
  };
  // Where the driver hands over to another function, that one is best left to an induction of its own.
  const Facts& start = goal.clause->facts;
  const Call* driver = driver_of(*goal.clause);
  if (driver == nullptr) return step(start);
  const auto index = static_cast<std::size_t>(driver - start.calls.data());
  const auto first = cases_after(
      *engine_, start, [&](Path& path) { unfold(*engine_, path, index); }, kStepCases);
  if (!first) return step(start);
  return std::ranges::all_of(*first, [&](const Facts& facts) {
    return (!has_recurred(*goal.clause, facts) && defer(facts, true)) || step(facts);
  });
}

}  // namespace authcheck::checker::prover
