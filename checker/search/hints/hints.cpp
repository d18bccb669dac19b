#include "checker/search/hints/hints.h"

#include <fmt/format.h>

#include "checker/search/hints/instantiator.h"
#include "checker/search/hints/offers.h"
#include "checker/search/path/trace.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::Goal;

namespace {

/// In the order of the arguments of an operation, or of a scheme's `verify`.
Terms variables_of(const Goal& goal) {
  Terms all;
  const Term whole = goal.formula();
  walk({&whole, 1}, [&](Term part) {
    if (part.is(Op::Variable)) all.push_back(part);
  });
  std::ranges::sort(all, {}, [](Term one) { return one->number; });
  if (all.size() > 1 && all[0]->text == "query" && (all[1]->text == "data" || all[1]->text == "root"))
    std::swap(all[0], all[1]);
  return all;
}

/// So the kernel is asked at once, and the goal is left to another search if it does not agree.
std::optional<std::vector<Instance>> as_lemma(const Goal& goal, const Instantiator& search,
                                              std::vector<Instance> cited) {
  const Terms variables = variables_of(goal);
  const auto lemma = search.confirm({variables, goal.formula(), {}, std::move(cited)});
  return lemma ? std::optional(std::vector{Instance{*lemma, variables}}) : std::nullopt;
}

bool claims_that_calls_end(const Goal::Step& step) {
  return !step.claim.empty() && has_part(step.formula, [](Term part) { return part.is(Op::Ends); });
}

}  // namespace

Hints::Hints(Prover& prover, std::vector<Hint> hints)
    : prover_(prover), routine_(prover.context()), hints_(std::move(hints)) {
  prover.hinted = [this](Path& path) { return --offers_left_ >= 0 && offer(path, {}); };
  prover.contracts().hinted = std::bind_front(&Hints::offer, this);
  for (std::size_t i = 0; i < hints_.size(); ++i) {
    Rule& rule = rules_.emplace_back(rule_of(i));
    if (!hints_[i].is_shipped) rule.holds();
  }
}

Hints::~Hints() {
  prover_.hinted = nullptr;
  prover_.contracts().hinted = nullptr;
}

std::nullopt_t Hints::fail(std::size_t number, std::string cause, const Place& place) {
  trace(Detail::Goals, "lemma ", hints_[number].name, " ", cause, " at ", to_string(locate(place)));
  failed_.emplace(number, Failure{std::move(cause), place});
  return std::nullopt;
}

std::vector<Rule*> Hints::rules_before(std::size_t end) {
  std::vector<Rule*> all;
  for (std::size_t i = 0; i < end; ++i) all.push_back(&rules_[i]);
  return all;
}

/// The steps of the hint come before the first claim at which its parameters have their types.
std::optional<std::vector<Instance>> Hints::follow(std::size_t number, const Goal& goal) try {
  const Hint& hint = hints_[number];
  Terms values = variables_of(goal);
  if (values.size() < hint.parameters.size())
    return fail(number, "takes more arguments than the goal has", hint.place);
  values.resize(hint.parameters.size());
  Terms untyped;
  for (const Goal::Step& step : goal.steps()) {
    if (step.formula.is(Op::Has) && contains(values, step.formula[0])) untyped.push_back(step.formula[0]);
  }
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = substitute(hint.meanings[i].value, {&hint.parameters[i], 1}, {&values[i], 1});
  Script script{Goal(prover_.context().theory), {}, rules_before(number)};
  bool has_steps = false;
  for (const auto& [formula, claim, place] : goal.steps()) {
    if (formula.is(Op::Has)) std::erase(untyped, formula[0]);
    if (!claim.empty() && untyped.empty() && !std::exchange(has_steps, true) &&
        !add_steps(number, values, script))
      return std::nullopt;
    script.goal.claim(formula, claim, hint.place);
  }
  Instantiator search(routine_, script.goal, script.rules, {});
  if (!search.prove(Reach::Full)) return fail(number, "is not proved: " + search.obstacle(), search.place());
  const auto uses = as_lemma(goal, search, script.cited);
  return uses ? uses : fail(number, "is not proved: Z3 does not confirm it", hint.place);
} catch (const Malformed& error) {
  return fail(number, std::string("is not proved: ") + error.what(), hints_[number].place);
}

std::optional<std::vector<Instance>> Hints::prove(const Goal& goal, const std::string& name) try {
  offers_left_ = kOffers;
  prover_.context().set_limit(std::numeric_limits<std::int64_t>::max());
  for (std::size_t i = 0; i < hints_.size(); ++i) {
    if (!hints_[i].is_for(name)) continue;
    if (auto uses = follow(i, goal)) return uses;
  }
  if (routine_.aids.empty() || std::ranges::any_of(goal.steps(), claims_that_calls_end)) return std::nullopt;
  Instantiator search(routine_, goal, rules_before(hints_.size()), {});
  return search.prove(Reach::Brief) ? as_lemma(goal, search, {}) : std::nullopt;
} catch (const Exhausted&) {
  return std::nullopt;
}

/// Given `Ends` of a call, it takes only the lemmas that say so in as many words, and so stand for a
/// contract.
bool Hints::offer(Path& path, Term ends) {
  for (std::size_t i = 0; i < rules_.size(); ++i) {
    if (!rules_[i].of || hints_[i].is_shipped || (ends && !hints_[i].ending.contains(ends->symbol))) continue;
    if (ends) path.call_of(call_under(ends));
    if (offer_to(path, rules_[i])) return true;
  }
  return false;
}

void Hints::report(Attempt& attempt) const {
  for (const auto& [number, failure] : failed_) {
    if (hints_[number].is_shipped || (attempt.proved && hints_[number].is_foreign)) continue;
    attempt.warnings.push_back(fmt::format("{}: the lemma `{}` {}", to_string(locate(failure.place)),
                                           hints_[number].name, failure.cause));
  }
}

}  // namespace authcheck::checker::search
