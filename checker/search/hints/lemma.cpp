// From a hint to a lemma of the kernel.
#include "checker/search/hints/counterexample.h"
#include "checker/search/hints/hints.h"
#include "checker/search/hints/instantiator.h"
#include "checker/search/path/trace.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::Goal;

namespace {

/// Where a value holds what it means, that decides its other fields: an array has the length of its list.
Term is_made_as(Term view) {
  Theory& theory = view.theory();
  if (!view.is(Op::Call)) return theory.boolean(true);
  const Function& function = theory.functions()[view->symbol];
  const Term made = function.value;
  const auto place =
      static_cast<std::size_t>(std::ranges::find(made->args, function.parameters[0]) - made->args.begin());
  if (!made.is(Op::Block) || place == made->args.size()) return theory.boolean(true);
  return equal(view[0], substitute(made, function.parameters, Terms{field(made->symbol, place, view[0])}));
}

}  // namespace

Rule Hints::rule_of(std::size_t number) {
  const Hint& hint = hints_[number];
  if (!hint.flaw.empty()) fail(number, "cannot be read: " + hint.flaw, hint.place);
  if (!hint.flaw.empty() || !hint.goal.empty()) return {};
  Term premise = hint.premise;
  for (const auto& [has_type, value] : hint.meanings) {
    if (has_type.is_null() || has_type.is_true()) continue;
    Signatures::Known known{{has_type[0], routine_.signatures.plain(has_type->symbol, true)}};
    premise = of_shape(routine_.signatures.of(value, known), has_type[0]) && is_made_as(value) && premise;
  }
  return {hint.parameters, premise, hint.conclusion(), std::bind_front(&Hints::check, this, number)};
}

/// At each call in its body, the callee's premise is to be shown, and then its conclusion is known.
bool Hints::add_steps(std::size_t number, const Terms& values, Script& script) {
  const Hint& hint = hints_[number];
  const auto here = [&](Term term) { return substitute(term, hint.parameters, values); };
  for (auto [guard, fact, axiom, lemma, args, place] : hint.steps) {
    guard = here(guard);
    std::ranges::transform(args, args.begin(), here);
    if (fact) {
      script.goal.claim(here(fact), "this holds", place);
    } else if (axiom != nullptr) {
      script.cited.push_back({axiom, args});
      script.goal.assume(implies(guard, instantiate(*axiom, args)));
    } else {
      Rule& callee = rules_[lemma];
      const std::string& name = hints_[lemma].name;
      if (lemma == number ? hint.measure.empty() : !callee.holds()) {
        fail(number,
             lemma == number ? "calls itself, and has no `decreases`"
                             : "calls `" + name + "`, which is not proved",
             place);
        return false;
      }
      std::erase(script.rules, &callee);
      script.cited.push_back({callee.of.value_or(Instance::Hypothesis{0}), args});
      if (lemma == number)
        script.goal.claim(implies(guard, falls(hint.measure, hint.parameters, args)),
                          "`decreases` falls at this call", place);
      script.goal.claim(implies(guard, callee.at(callee.premise, args)),
                        "this call meets the `requires` of `" + name + "`", place);
      script.goal.assume(implies(guard, callee.at(callee.conclusion, args)));
    }
  }
  return true;
}

/// A lemma about the bits of integers, and nothing else, is decided over bit-vectors.
void Hints::add_bit_lemma(const Hint& hint, Script& script) {
  Context& context = prover_.context();
  Terms numbers;
  Terms boxed;
  Terms args;
  for (const Term one : hint.parameters) {
    boxed.push_back(box(numbers.emplace_back(context.fresh(Sort::Int, one->text))));
    args.push_back(make(Op::ToInt, {one}));
  }
  const Term claim = substitute(implies(hint.premise, hint.conclusion()), hint.parameters, boxed);
  if (has_part(claim, [](Term part) { return part->op > Op::Power; }) ||
      !has_part(claim, [](Term part) { return part->op >= Op::BitAnd || part.is(Op::Times); }))
    return;
  const std::size_t lemma =
      context.kernel.propose({{.parameters = numbers, .claim = claim, .by_bits = true}});
  if (!context.kernel.holds(lemma)) return;
  script.cited.push_back({Instance::Theorem{lemma}, args});
  script.goal.assume(substitute(context.kernel.lemmas()[lemma].lemma.claim, numbers, args));
  script.rules.clear();
}

/// The prover finds an induction for calls that are known to end.
std::optional<std::vector<Instance>> Hints::prove_unaided(const Rule& rule, const Script& script) {
  const Term all_end = calls_end(rule.conclusion);
  Goal ending(all_end.theory());
  ending.assume(rule.premise);
  Goal rest = ending;
  ending.claim(all_end, "its calls end");
  offers_left_ = kOffers;
  Instantiator search(routine_, ending, script.rules, {});
  const auto uses = search.prove(Reach::Brief) ? search.instances(true) : prover_.prove(ending);
  if (!uses) return std::nullopt;
  rest.assume(all_end);
  const auto without_ends = [](Term part) {
    return part.is(Op::Ends) ? part.theory().boolean(true) : Term();
  };
  for (const auto& [formula, claim, place] : script.goal.steps())
    rest.claim(claim.empty() ? formula : rewrite(formula, without_ends), claim, place);
  auto more = prover_.prove(rest, true);
  if (more) more->insert(more->end(), uses->begin(), uses->end());
  return more;
}

std::optional<Rule::Source> Hints::check(std::size_t number) try {
  const Hint& hint = hints_[number];
  Rule& rule = rules_[number];
  Context& context = prover_.context();
  context.set_limit(std::numeric_limits<std::int64_t>::max());
  trace(Detail::Lemmas, "lemma ", hint.name);
  Script script{Goal(context.theory), {}, rules_before(number)};
  script.goal.assume(rule.premise);
  if (!add_steps(number, hint.parameters, script)) return std::nullopt;
  add_bit_lemma(hint, script);
  for (const Hint::Claim& claim : hint.claims) script.goal.claim(claim.formula, "this holds", claim.place);
  Rule hypothesis;
  const auto is_hypothesis = [](const Instance& one) {
    return std::holds_alternative<Instance::Hypothesis>(one.of);
  };
  if (!hint.measure.empty() && std::ranges::none_of(script.cited, is_hypothesis))
    script.rules.push_back(&(hypothesis = hypothesis_of(rule, hint.measure, context)));

  Instantiator search(routine_, script.goal, script.rules, hint.measure);
  const bool is_bare = hint.measure.empty() && hint.steps.empty();
  Lemma lemma{hint.parameters, implies(rule.premise, rule.conclusion), hint.measure, script.cited};
  if (!search.prove(is_bare ? Reach::Brief : Reach::Full)) {
    if (const auto found = falsify(hint))
      return fail(number, "is false where " + found->arguments, found->claim);
    const auto uses = is_bare ? prove_unaided(rule, script) : std::nullopt;
    context.set_limit(std::numeric_limits<std::int64_t>::max());
    if (!uses) return fail(number, "is not proved: " + search.obstacle(), search.place());
    std::ranges::copy(*uses, std::back_inserter(lemma.uses));
  }
  const auto proof = search.confirm(lemma);
  if (!proof) return fail(number, "is not proved: Z3 does not confirm it", hint.place);
  if (!hint.is_shipped) routine_.aids.push_back(&rule);
  return proof;
} catch (const Malformed& error) {
  return fail(number, std::string("is not proved: ") + error.what(), hints_[number].place);
}

}  // namespace authcheck::checker::search
