#include "checker/prove/search.h"

#include <algorithm>
#include "checker/prove/trace.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr std::uint8_t kLastGeneration = 40;
constexpr std::size_t kStepCases = 10;
constexpr std::size_t kFinishCases = 70;
constexpr int kFinishSplits = 150;
constexpr std::int64_t kFinishWork = 40'000;
constexpr std::int64_t kArithmeticWork = 150'000;
constexpr int kMaxLessons = 3;
constexpr int kMaxRounds = 10;
constexpr std::size_t kMaxInstances = 64;
constexpr std::size_t kInstanceCases = 40;
constexpr std::size_t kInstancesPerClause = 4;

/// The first call of a function of the user's, whose recursion an induction follows. It may be null.
const Call* driver_of(const Clause& clause) {
  const auto first = std::ranges::find_if(clause.facts.calls, is_users);
  return first == clause.facts.calls.end() ? nullptr : &*first;
}

bool is_recursion_of(const Call* driver, const Call& call) {
  return driver != nullptr && call.is_recursive() && call.generation > 0 && code_of(call) == code_of(*driver);
}

/// Whether it is on the way back to a function of the clause, through another of the same `let rec`.
bool is_partner(const Clause& clause, const Call& call) {
  bool partner = false;
  for (const Call& own : clause.facts.calls) {
    if (!is_users(own) || !is_users(call)) continue;
    if (code_of(own) == code_of(call)) return false;
    partner = partner || code_of(own).group == code_of(call).group;
  }
  return partner;
}

bool has_recurred(const Clause& clause, const Facts& facts) {
  const Call* driver = driver_of(clause);
  return driver == nullptr ||
         std::ranges::any_of(facts.calls, [&](const Call& call) { return is_recursion_of(driver, call); });
}

/// The first call of a function of the user's that looks at an honest value, or else the driver.
const Call* anchor_of(const Clause& clause) {
  const std::vector<Call>& calls = clause.facts.calls;
  const auto found = std::ranges::find_if(calls, [&](const Call& call) {
    return is_users(call) && std::ranges::any_of(calls, [&](const Call& honest) {
             return is_honest(honest) &&
                    (feeds(honest, call.argument) || call.argument.mentions(subject_of(honest)));
           });
  });
  return found == calls.end() ? driver_of(clause) : &*found;
}

/// The best of the matches, and the best for each recursive call of the anchor. With no `slack`, only those.
std::vector<Match> best_of(const Clause& clause, const std::vector<Match>& all, int slack) {
  const Call* anchor = anchor_of(clause);
  std::vector<Match> chosen;
  std::set<const Call*> followed;
  for (const Match& match : all) {
    bool follows = anchor == nullptr;
    bool follows_another = false;
    for (const Call* call : match.found) {
      if (!is_recursion_of(anchor, *call)) continue;
      follows = true;
      follows_another = followed.insert(call).second || follows_another;
    }
    const Match& best = chosen.empty() ? match : chosen[0];
    const bool as_good = slack == 0 ? follows && match.calls == best.calls && match.doubts <= best.doubts
                                    : match.calls >= best.calls - slack;
    if ((as_good || follows_another) && chosen.size() < kInstancesPerClause) chosen.push_back(match);
  }
  return chosen;
}

bool was_tried(Path& path, const std::vector<std::pair<const void*, Binding>>& tried, const void* source,
               const Binding& binding) {
  const auto covers = [&](Term old, Term now) { return !now || (old && path.resolve(old) == now); };
  return std::ranges::any_of(tried, [&](const auto& earlier) {
    return earlier.first == source && std::ranges::equal(earlier.second, binding, covers);
  });
}

/// Notes whether the step ends its path.
void noting_success(bool& ended, const std::function<void()>& step) {
  try {
    step();
  } catch (const Impossible&) {
    ended = true;
    throw;
  }
}

}  // namespace

Unfolder::Allowance ContradictionSearch::allowance(const Call& call, Stage stage) const {
  using enum Unfolder::Splits;
  if (call.generation > kLastGeneration) return {};
  if (stage == Stage::Arithmetic) return {call.is_recursive() ? 0 : kFinishCases, Anything};
  if (stage == Stage::Finish && splits_left_ > 0) {
    if (call.generation == 0 || ((!call.is_recursive() || is_decoding(call)) && call.generation == 1))
      return {kFinishCases, Anything};
    if (call.generation == 1) return {4, Anything};
  }
  if (stage == Stage::Step && call.function != Call::Function::Operate && !is_decoding(call) &&
      (call.generation == 0 || (call.generation == 1 && is_partner(*stepping_, call))))
    return {kStepCases, Inputs};
  // A result can force one step after another for ever.
  return {1, call.generation > 1 ? Nothing : stage == Stage::Finish ? Anything : Inputs};
}

/// A loop whose input starts with what another call is yet to give cannot take a first step. It is cut there.
std::optional<Cases> ContradictionSearch::split_input(const Facts& facts) {
  Terms& terms = engine_->terms;
  for (std::size_t index = 0; index < facts.calls.size(); ++index) {
    const Call& call = facts.calls[index];
    if (call.function != Call::Function::Loop || call.unfolded) continue;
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
    const auto is_needless = [&](const Loops::Cut& cut) {
      // An input is cut where the step has added to it.
      if (call.generation == 0) return cut.front->constant < std::ssize(stepping_->variables);
      // A later call is cut only to meet an earlier one, unless it goes on from there.
      return std::ranges::none_of(facts.calls, [&](const Call& other) {
        return other.function == call.function && part_at(other.argument, cut.position) == cut.front &&
               !feeds(other, call.argument);
      });
    };
    if (std::ranges::all_of(cuts, is_needless)) continue;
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

bool ContradictionSearch::is_new(Branch& branch, const void* source, const Binding& binding) {
  Trail trail;
  Path path(*engine_, branch.facts, trail);
  if (was_tried(path, branch.tried, source, binding)) return false;
  branch.tried.emplace_back(source, binding);
  return true;
}

std::optional<Cases> ContradictionSearch::apply_law(Branch& branch) {
  for (const Law& law : knowledge_->laws) {
    for (const Call& call : branch.facts.calls) {
      if (!call.is_recursive() || call.unfolded || call.generation > 2) continue;
      const TermList values = law.values_for(engine_->terms, call);
      if (values.empty() || !is_new(branch, &law, values)) continue;
      return cases_after(*engine_, branch.facts,
                         [&](Path& path) { apply(*engine_, path, law, values, call.generation); });
    }
  }
  return std::nullopt;
}

std::optional<Cases> ContradictionSearch::apply_theorem(Branch& branch) {
  for (const Theorem& theorem : knowledge_->theorems) {
    if (branch.tried.size() >= kMaxInstances + 4 * knowledge_->theorems.size() || theorem.triggers.empty())
      continue;
    for (const Match& match : matches(engine_->terms, theorem.clause, branch.facts, theorem.triggers)) {
      if (!is_new(branch, &theorem.clause, match.binding)) continue;
      bool useful = false;
      auto cases = cases_after(*engine_, branch.facts, [&](Path& path) {
        Binding binding = match.binding;
        if (complete(*engine_, path, theorem.clause, binding, 2))
          noting_success(useful, [&] { exclude(*engine_, path, theorem.clause, binding, 2); });
      });
      if (useful) return cases;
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
    std::optional<Cases> cases = apply_law(branch);
    if (!cases) cases = unfolding(Stage::Simplify);
    if (!cases) cases = apply_theorem(branch);
    if (!cases && stepping_ != nullptr) cases = split_input(branch.facts);
    if (!cases && stage != Stage::Simplify) cases = unfolding(stage);
    if (!cases) return then(std::move(branch));
    if (cases->size() == 1) {
      branch.facts = std::move(cases->front());
      continue;
    }
    --splits_left_;
    if (stage != Stage::Finish) trace(4, *engine_, "    split " + std::to_string(cases->size()));
    return std::ranges::all_of(*cases, [&](Facts& facts) {
      return advance({std::move(facts), branch.tried}, stage, then);
    });
  }
}

/// What is left after a guess and the steps that need no split. Nothing if that is more than `limit` cases,
/// or if the guess ends none, which `useful` tells.
std::optional<std::vector<ContradictionSearch::Branch>> ContradictionSearch::after_guess(const Branch& branch,
                                                                                         const Guess& guess,
                                                                                         std::size_t limit,
                                                                                         bool& useful) {
  std::optional<Cases> cases = apply_guess(branch.facts, guess, kInstanceCases, useful);
  useful = useful && cases;
  std::vector<Branch> left;
  const auto keep = [&](Branch one) {
    left.push_back(std::move(one));
    return left.size() <= limit;
  };
  const bool few = useful && std::ranges::all_of(*cases, [&](Facts& facts) {
                     return advance({std::move(facts), branch.tried}, Stage::Simplify, keep);
                   });
  return few ? std::optional(std::move(left)) : std::nullopt;
}

/// Takes each guess that leaves one case. If there is none, it takes the one that leaves the fewest. What
/// either has split may let another hypothesis match.
bool ContradictionSearch::assume_hypotheses(Branch branch, int slack, const Continuation& then, int rounds) {
  if (rounds == kMaxRounds) return then(std::move(branch));
  const auto take = [&](Branch& next, const Guess& guess) {
    used_.insert(guess.hypothesis->clause);
    next.tried.emplace_back(guess.hypothesis->clause, guess.match.binding);
  };
  std::vector<Guess> splitting;
  bool progress = false;
  for (const Guess& guess : guesses(branch, slack)) {
    bool useful = false;
    auto left = after_guess(branch, guess, 1, useful);
    if (!left && useful) splitting.push_back(guess);
    if (!useful) branch.tried.emplace_back(guess.hypothesis->clause, guess.match.binding);
    if (!left) continue;
    trace(4, *engine_,
          "    hyp " + std::to_string(guess.hypothesis - group_.data()) + " leaves " +
              std::to_string(left->size()));
    if (!left->empty()) branch = std::move(left->front());
    take(branch, guess);
    if (left->empty()) return true;
    progress = true;
  }
  if (progress) return assume_hypotheses(std::move(branch), slack, then, rounds + 1);
  std::optional<std::vector<Branch>> fewest;
  const Guess* best = nullptr;
  for (const Guess& guess : splitting) {
    if (fewest && fewest->size() <= 2) break;
    bool useful = false;
    auto left = after_guess(branch, guess, fewest ? fewest->size() - 1 : kInstanceCases, useful);
    if (!left) continue;
    fewest = std::move(left);
    best = &guess;
  }
  if (!fewest) return then(std::move(branch));
  trace(4, *engine_,
        "    HYP " + std::to_string(best->hypothesis - group_.data()) + " leaves " +
            std::to_string(fewest->size()),
        &branch.facts);
  used_.insert(best->hypothesis->clause);
  return std::ranges::all_of(*fewest, [&](Branch& next) {
    take(next, *best);
    return assume_hypotheses(std::move(next), slack, then, rounds + 1);
  });
}

/// For each hypothesis, where it matches best, or within `slack` calls of that. The goal's own come first.
std::vector<ContradictionSearch::Guess> ContradictionSearch::guesses(const Branch& branch, int slack) {
  Trail trail;
  Path scratch(*engine_, branch.facts, trail);
  TermMap<bool> lower;
  std::vector<Guess> chosen;
  for (const Hypothesis& hypothesis : group_) {
    if (slack == 0 && !has_recurred(*hypothesis.clause, branch.facts)) continue;
    const auto promising = [&](const Binding& binding) {
      const Term subject = apply_binding(engine_->terms, hypothesis.subject, binding);
      if (subject && !lower.contains(subject))
        lower[subject] = descends(scratch, *goal_, hypothesis, binding);
      return !subject || lower[subject];
    };
    for (Match& match :
         best_of(*hypothesis.clause, matches(engine_->terms, *hypothesis.clause, branch.facts, {}, promising),
                 slack)) {
      if (!was_tried(scratch, branch.tried, hypothesis.clause, match.binding))
        chosen.push_back({&hypothesis, std::move(match)});
    }
  }
  std::ranges::stable_sort(chosen, {}, [&](const Guess& guess) {
    return std::pair(guess.hypothesis != goal_, guess.match.doubts);
  });
  return chosen;
}

std::optional<Cases> ContradictionSearch::apply_guess(const Facts& facts, const Guess& guess,
                                                      std::size_t limit, bool& useful) {
  const Hypothesis& hypothesis = *guess.hypothesis;
  const auto assume = [&](Path& path) {
    Binding binding = guess.match.binding;
    if (!complete(*engine_, path, *hypothesis.clause, binding, 1, goal_->clause->variables)) return;
    for (std::size_t i = 0; i < binding.size() && hypothesis.clause == goal_->clause; ++i) {
      binding[i] = path.resolve(binding[i] ? binding[i] : goal_->clause->variables[i]);
    }
    if (descends(path, *goal_, hypothesis, binding))
      noting_success(useful, [&] { exclude(*engine_, path, *hypothesis.clause, binding); });
  };
  return cases_after(*engine_, facts, assume, limit);
}

bool ContradictionSearch::ends_by_arithmetic(Facts facts) {
  std::erase_if(facts.calls, [](const Call& call) { return call.is_recursive(); });
  return std::ranges::any_of(facts.calls, can_unfold) && within(*engine_, kArithmeticWork, [&] {
           return advance({facts, {}}, Stage::Arithmetic, [](const Branch&) { return false; });
         });
}

bool ContradictionSearch::finish(const Branch& branch) {
  trace(4, *engine_, "    finish", &branch.facts);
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
    std::optional<Cases> cases = apply_law(branch);
    if (!cases) cases = apply_theorem(branch);
    if (!cases) left.push_back(branch.facts);
    for (Facts& next : cases.value_or(Cases{})) go_on({std::move(next), branch.tried});
  };
  go_on({facts, {}});
  return left;
}

bool ContradictionSearch::refutes(const Facts& facts) { return finish({facts, {}}); }

/// The driver goes first. Of the cases that it leaves, `skip` sees those where it has not called itself.
bool ContradictionSearch::step(const Clause& clause, const std::function<bool(const Facts&)>& skip,
                               const Continuation& then) {
  stepping_ = &clause;
  const Call* driver = driver_of(clause);
  std::optional<Cases> first;
  if (driver != nullptr) {
    const auto index = static_cast<std::size_t>(driver - clause.facts.calls.data());
    first = cases_after(
        *engine_, clause.facts, [&](Path& path) { unfold(*engine_, path, index); }, kStepCases);
  }
  if (!first) return advance({clause.facts, {}}, Stage::Step, then);
  return std::ranges::all_of(*first, [&](const Facts& facts) {
    return (!has_recurred(clause, facts) && skip(facts)) || advance({facts, {}}, Stage::Step, then);
  });
}

bool ContradictionSearch::for_each_recurrence(const Clause& clause,
                                              const std::function<bool(const Facts&)>& visit) {
  const auto has_no_partner = [&](const Facts& facts) {
    return std::ranges::none_of(facts.calls, [&](const Call& call) { return is_partner(clause, call); });
  };
  return step(clause, has_no_partner, [&](const Branch& branch) {
    return !has_recurred(clause, branch.facts) || visit(branch.facts);
  });
}

bool ContradictionSearch::induct(const Hypothesis& goal, std::span<const Hypothesis> group,
                                 const Recourse& recourse) {
  goal_ = &goal;
  group_ = group;
  // What the hypotheses have split may let another call take its step.
  const auto round = [this](const Continuation& then) -> Continuation {
    return [this, then](Branch branch) {
      return assume_hypotheses(std::move(branch), 0,
                               [&](Branch next) { return advance(std::move(next), Stage::Step, then); });
    };
  };
  const std::function<bool(Branch, int)> close = [&](Branch left, int lessons) {
    const bool may_learn = lessons < kMaxLessons && std::ranges::any_of(left.facts.calls, can_unfold);
    if (!may_learn || !recourse.prepare(left.facts)) {
      if (finish(left)) return true;
      if (!may_learn || !recourse.learn(left.facts)) return recourse.defer(left.facts, false);
    }
    std::erase_if(left.tried, [&](const auto& instance) {
      return std::ranges::find(group, instance.first, &Hypothesis::clause) != group.end();
    });
    return advance(std::move(left), Stage::Step,
                   round([&](Branch next) { return close(std::move(next), lessons + 1); }));
  };
  // Where the driver hands over to another function, that one is best left to an induction of its own.
  return step(
      *goal.clause, [&](const Facts& facts) { return recourse.defer(facts, true); },
      round(round([&](Branch left) { return close(std::move(left), 0); })));
}

}  // namespace authcheck::checker::prover
