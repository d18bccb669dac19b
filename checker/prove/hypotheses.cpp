// The part of the search that chooses instances of the induction hypotheses.
#include <algorithm>

#include "checker/prove/driver.h"
#include "checker/prove/search.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr std::size_t kInstancesPerClause = 4;
constexpr std::size_t kInstanceCases = 40;
constexpr int kMaxRounds = 10;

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

}  // namespace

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
      const auto has_moved = [&](Term own) {
        const Term value = binding[static_cast<std::size_t>(own->constant)];
        return value && value != scratch.resolve(own);
      };
      if (hypothesis.clause == stepping_ && std::ranges::any_of(resting_, has_moved)) return false;
      const Term subject = apply_binding(engine_->terms, hypothesis.subject, binding);
      if (!subject) return true;
      if (!hypothesis.measure) return subject != scratch.resolve(goal_->subject);
      if (!lower.contains(subject)) lower[subject] = descends(*engine_, scratch, *goal_, hypothesis, binding);
      return lower[subject];
    };
    for (Match& match :
         best_of(*hypothesis.clause, matches(engine_->terms, *hypothesis.clause, branch.facts, {}, promising),
                 slack)) {
      if (!branch.has_tried(scratch, hypothesis.clause, match.binding))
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
    for (const Term own : hypothesis.clause == stepping_ ? resting_ : TermList{})
      binding[static_cast<std::size_t>(own->constant)] = own;
    if (!complete(*engine_, path, *hypothesis.clause, binding, 1, goal_->clause->variables)) return;
    for (std::size_t i = 0; i < binding.size() && hypothesis.clause == goal_->clause; ++i) {
      binding[i] = path.resolve(binding[i] ? binding[i] : goal_->clause->variables[i]);
    }
    if (descends(*engine_, path, *goal_, hypothesis, binding))
      noting_success(useful, [&] { exclude(*engine_, path, *hypothesis.clause, binding); });
  };
  return cases_after(*engine_, facts, assume, limit);
}

}  // namespace authcheck::checker::prover
