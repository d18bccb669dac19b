#include "checker/search/backend/cases.h"

#include "checker/search/path/trace.h"

#include "checker/search/backend/digits.h"
#include "checker/search/backend/packing.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::Goal;

namespace {

constexpr int kMostUnfoldings = 20;
constexpr std::int64_t kStepsForEachGoal = 300'000;
constexpr std::size_t kCellsInStep = 16'384;  ///< A codec of integers is arithmetic and little else.

/// What `Real` of a call implies can be shown of other arguments, which `Real` itself cannot. So the real
/// calls that are not recursive give way to their definitions.
Term without_wrappers(Term formula, const Terms& wrappers, Context& context) {
  return rewrite(formula, [&](Term part) {
    if ((!part.is(Op::Real) && !part.is(Op::Call)) || !contains(wrappers, call_in(part))) return Term();
    const Function& function = context.function(part->symbol);
    return context.at(call_in(part), part.is(Op::Real) ? function.real : function.value);
  });
}

bool is_list_of_values(const Theory& theory, Symbol shape) {
  const auto& cases = theory.shapes()[shape].cases;
  return cases.size() == 1 && cases[0].constructor == kCons && cases[0].fields[1] == shape &&
         !theory.shapes()[cases[0].fields[0]].lengths;
}

}  // namespace

Cases::Cases(Context& its_context)
    : context(its_context), lattice_(context.theory), numerals_(context, for_lemma(Task::Numeral)) {}

Ghosts::Search Cases::for_lemma(Task task) {
  return [this, task](const Goal& goal) {
    const Override inside(task_, task);
    return by_cases(goal);
  };
}

std::optional<std::vector<Instance>> Cases::prove(const Goal& goal) try {
  context.set_limit(context.steps + kStepsForEachGoal);
  const Override cheap(context.cells_in_step, kCellsInStep);
  open.reset();
  has_met_recursion = true;
  const std::optional<Instance> lemma = by_induction(goal);
  if (!lemma) return by_cases(goal);
  Goal helped(context.theory);
  helped.assume(statement(context, *lemma));
  for (const Goal::Step& step : goal.steps()) helped.claim(step.formula, step.claim, step.place);
  std::optional<std::vector<Instance>> found = by_cases(helped);
  if (found) found->push_back(*lemma);
  return found;
} catch (const Exhausted&) {
  return std::nullopt;
}

std::optional<std::vector<Instance>> Cases::by_cases(const Goal& goal) {
  Path path(context);
  // A list of a known, great length is spelt out item by item. That takes few steps, but many terms.
  path.advise = [&, size = context.theory.size()](Term question) mutable {
    context.spend(static_cast<std::int64_t>(context.theory.size() - size));
    size = context.theory.size();
    return lists_.advise(path, question) || look_into_reader(path, question) ||
           contracts_.advise(path, question);
  };
  if (!follow(path, goal.steps())) return std::nullopt;
  std::vector<Instance> uses = context.instances(path.uses);
  chain_quotients(context, uses);
  return uses;
}

bool Cases::follow(Path& path, std::span<const Goal::Step> steps) {
  const int unfoldings = task_ == Task::Goal ? kMostUnfoldings : 0;
  if (steps.empty()) return spell_out_integers(path), true;
  const Goal::Step& step = steps.front();
  const auto next = [&] { return follow(path, steps.subspan(1)); };
  if (step.claim.empty()) return path.assume(step.formula, next);
  // A claim is evaluated and not assumed, so that what is found for it serves the later ones.
  const Term fails = context.fresh(Sort::Bool, "fails");
  return path.assume(ite(step.formula, !fails, fails), [&] {
    if (!path.holds(fails)) return next();
    if (settle(path, unfoldings)) return true;
    open = step;
    trace(Detail::Lemmas, "STUCK ", step.claim, " ", path);
    has_met_recursion = std::ranges::any_of(path.calls(), [&](const Call& call) {
      return call.is_open && context.is_recursive(call.function());
    });
    return false;
  });
}

/// Shows that a case is impossible. Calls on lists that are spelt out are unfolded first.
bool Cases::settle(Path& path, int unfoldings) {
  spell_out_integers(path);
  bool has_law = false;
  const auto next = [&] { return has_law && settle(path, unfoldings); };
  if (const bool is_settled =
          path.assume(context.theory.boolean(true), next,
                      [&] {
                        has_law = (hinted && hinted(path)) || lists_.apply(path) ||
                                  (task_ < Task::Numeral && numerals_.apply(path)) ||
                                  (task_ == Task::Goal && undo_packing(path, for_lemma(Task::Packing)));
                      });
      is_settled || has_law)
    return is_settled;
  // A real call ends, so nothing has asked for the contract that says what it gives.
  const auto is_unsummarised = [&](const Call& call) {
    return call.is_open && call.real && call.generation == 0 && !call.is_summarised &&
           context.is_recursive(call.function());
  };
  if (const Term fact = fact_on_digits(path))
    return path.assume(fact, [&] { return settle(path, unfoldings); });
  if (task_ == Task::Goal && std::ranges::any_of(path.calls(), is_unsummarised)) {
    const auto summarise = [&] {
      for (std::size_t i = 0; i < path.calls().size(); ++i) {
        if (!is_unsummarised(path.calls()[i])) continue;
        path.calls()[i].is_summarised = true;
        contracts_.advise(path, about(Op::Ends, path.calls()[i].now));
      }
    };
    return path.assume(
        context.theory.boolean(true), [&] { return settle(path, unfoldings); }, summarise);
  }
  // A message that is empty has no item, since a writer of numerals gives at least one digit.
  for (std::size_t i = 0; task_ == Task::Packing && i < path.calls().size(); ++i) {
    const Call& call = path.calls()[i];
    if (call.is_open && call.ends && call.generation == 0 && call.now[0].is(Op::OfInt) &&
        path.resolve(call.result)->atoms == 0 && path.attempt([&] {
          return path.assume(
              context.theory.boolean(true), [] { return false; }, [&] { path.unfold(i); });
        }))
      return true;
  }
  for (const bool is_spelt : {true, false}) {
    for (std::size_t i = 0; unfoldings > 0 && i < path.calls().size(); ++i) {
      const Call& call = path.calls()[i];
      const bool is_ready = is_spelt
                                ? std::ranges::any_of(call.now->args, [](Term one) { return !is_atom(one); })
                                : call.generation == 0;
      if (is_ready && call.is_open && call.ends &&
          (context.is_recursive(call.function()) || context.is_reader(call.function()))) {
        return path.assume(
            context.theory.boolean(true), [&] { return settle(path, unfoldings - 1); },
            [&] { path.unfold(i); });
      }
    }
  }
  return false;
}

/// The goal itself, if it is about a list of values.
std::optional<Instance> Cases::by_induction(const Goal& goal) {
  const Term yes = context.theory.boolean(true);
  ListInduction induction{.premise = yes, .conclusion = yes};
  Terms wrappers;
  for (const auto& [formula, claim, place] : goal.steps()) {
    if (formula.is(Op::Has) && claim.empty() && is_list_of_values(context.theory, formula->symbol))
      induction.list = formula[0];
    if (formula.is(Op::Real) && !context.is_recursive(formula->symbol)) wrappers.push_back(call_in(formula));
    Term& own = claim.empty() ? induction.premise : induction.conclusion;
    own = own && without_wrappers(formula, wrappers, context);
  }
  if (induction.list.is_null()) return std::nullopt;
  walk({&induction.premise, 1}, [&](Term part) {
    if (part.is(Op::Real) && contains(part->args, induction.list))
      induction.known.push_back({&axiom_named("real"), {call_in(part)}});
  });
  walk(Terms{induction.premise, induction.conclusion}, [&](Term part) {
    if (!part.is(Op::Variable)) return;
    induction.parameters.push_back(part);
    induction.smaller.push_back(part == induction.list ? tail_of(part) : part);
  });
  if (!contains(induction.parameters, induction.list)) return std::nullopt;
  const std::optional<std::size_t> lemma = induction.propose(context);
  return lemma ? std::optional(Instance{Instance::Theorem{*lemma}, induction.parameters}) : std::nullopt;
}

}  // namespace authcheck::checker::search
