#include "checker/search/hints/hints.h"

#include <fmt/format.h>

#include "checker/search/hints/counterexample.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::Goal;

namespace {

constexpr int kOffers = 200;
constexpr std::int64_t kStepsForLemma = 4'000'000;
constexpr std::int64_t kStepsForGoal = 300'000;  ///< The prover has its turn after that.

/// That the measure is smaller at these values, as the kernel has it.
Term falls(const Hint& hint, const Terms& values) {
  Term smaller = hint.premise.theory().boolean(false);
  for (std::size_t i = hint.measure.size(); i-- > 0;) {
    const Term now = substitute(hint.measure[i], hint.parameters, values);
    smaller = (0 <= now && now < hint.measure[i]) || (equal(now, hint.measure[i]) && smaller);
  }
  return smaller;
}

/// The lemma over new variables, for wherever its measure is smaller than at its own.
Rule hypothesis_of(const Hint& hint, Context& context) {
  Terms others;
  for (const Term one : hint.parameters) others.push_back(context.fresh(one->sort, one->text));
  const auto at_others = [&](Term term) { return substitute(term, hint.parameters, others); };
  return {Instance::Hypothesis{0}, others, falls(hint, others) && at_others(hint.premise),
          at_others(hint.conclusion()), hint.parameters};
}

}  // namespace

Hints::Hints(Prover& prover, std::vector<Hint> hints)
    : prover_(prover), unfolder_(prover.context(), prover.contracts()), hints_(std::move(hints)) {
  prover.hinted = [this](Path& path) { return --offers_left_ >= 0 && unfolder_.apply(path); };
  prover.contracts().hinted = std::bind_front(&Unfolder::apply, &unfolder_);
  for (std::size_t i = 0; i < hints_.size(); ++i) {
    try {
      if (const auto failure = check(i)) failed_.emplace(i, *failure);
    } catch (const Malformed& error) {
      failed_.emplace(i, Failure{std::string("is not proved: ") + error.what(), hints_[i].place});
    }
  }
}

Hints::~Hints() {
  prover_.hinted = nullptr;
  prover_.contracts().hinted = nullptr;
}

/// At each call in its body, the callee's premise is to be shown, and then its conclusion is known.
Goal Hints::goal_of(std::size_t number, std::vector<Instance>& cited) {
  const Hint& hint = hints_[number];
  Goal goal(hint.premise.theory());
  goal.assume(hint.premise);
  for (const auto& [guard, axiom, lemma, args, place] : hint.citations) {
    if (axiom != nullptr) {
      cited.push_back({axiom, args});
      goal.assume(implies(guard, instantiate(*axiom, args)));
      continue;
    }
    const Hint& callee = hints_[lemma];
    cited.push_back({lemma == number ? Instance::Hypothesis{0} : proved_.at(lemma).of, args});
    if (lemma == number)
      goal.claim(implies(guard, falls(hint, args)), "`decreases` falls at this call", place);
    goal.claim(implies(guard, substitute(callee.premise, callee.parameters, args)),
               fmt::format("this call meets the `requires` of `{}`", callee.name), place);
    goal.assume(implies(guard, substitute(callee.conclusion(), callee.parameters, args)));
  }
  for (const Hint::Claim& claim : hint.claims) goal.claim(claim.formula, "this holds", claim.place);
  return goal;
}

/// The prover finds an induction for calls that are known to end.
std::optional<std::vector<Instance>> Hints::prove_unaided(const Hint& hint, const Goal& goal) {
  const Term all_end = calls_end(hint.premise && hint.conclusion());
  Goal ending(all_end.theory());
  ending.assume(hint.premise);
  Goal rest = ending;
  ending.claim(all_end, "its calls end");
  auto uses = unfolder_.prove(ending, kStepsForGoal);
  if (uses) rest.assume(all_end);
  for (const auto& [formula, claim, place] : goal.steps()) rest.claim(formula, claim, place);
  offers_left_ = kOffers;
  auto more = prover_.prove(rest, true);
  if (more && uses) more->insert(more->end(), uses->begin(), uses->end());
  return more;
}

std::optional<Hints::Failure> Hints::check(std::size_t number) {
  const Hint& hint = hints_[number];
  if (!hint.flaw.empty()) return Failure{"cannot be read: " + hint.flaw, hint.place};
  if (const auto found = falsify(hint)) return Failure{"is false where " + found->arguments, found->claim};
  bool cites_itself = false;
  for (const Hint::Citation& one : hint.citations) {
    if (one.axiom != nullptr) continue;
    cites_itself = cites_itself || one.lemma == number;
    if (failed_.contains(one.lemma))
      return Failure{fmt::format("calls `{}`, which is not proved", hints_[one.lemma].name), one.place};
    if (one.lemma == number && hint.measure.empty())
      return Failure{"calls itself, and has no `decreases`", one.place};
  }

  Context& context = prover_.context();
  std::vector<Instance> cited;
  const Goal goal = goal_of(number, cited);
  const Override measure(unfolder_.measure, hint.measure);
  const Override hypothesis(unfolder_.hypothesis, cites_itself || hint.measure.empty()
                                                      ? std::nullopt
                                                      : std::optional(hypothesis_of(hint, context)));
  auto uses = unfolder_.prove(goal, kStepsForLemma);
  const Goal::Step* stuck = unfolder_.stuck;
  if (!uses && hint.measure.empty()) uses = prove_unaided(hint, goal);
  if (!uses && stuck == nullptr)
    return Failure{"is not proved: its `requires` has too many cases", hint.place};
  if (!uses) return Failure{"is not proved: could not show that " + stuck->claim, stuck->place};

  uses->insert(uses->end(), cited.begin(), cited.end());
  const std::size_t lemma = context.kernel.propose(
      {{hint.parameters, implies(hint.premise, hint.conclusion()), hint.measure, *uses}});
  if (!context.kernel.holds(lemma)) return Failure{"is not proved: Z3 does not confirm it", hint.place};
  const Rule rule{Instance::Theorem{lemma}, hint.parameters, hint.premise, hint.conclusion()};
  proved_.emplace(number, rule);
  unfolder_.rules.push_back(rule);
  return std::nullopt;
}

std::optional<std::vector<Instance>> Hints::prove(const Goal& goal) {
  offers_left_ = kOffers;
  return proved_.empty() ? std::nullopt : unfolder_.prove(goal, kStepsForGoal);
}

void Hints::report(Attempt& attempt) const {
  for (const auto& [number, failure] : failed_) {
    if (attempt.proved && hints_[number].is_foreign) continue;
    attempt.warnings.push_back(fmt::format("{}: the lemma `{}` {}", to_string(locate(failure.place)),
                                           hints_[number].name, failure.cause));
  }
}

}  // namespace authcheck::checker::search
