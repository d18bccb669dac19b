#include "checker/search/explain/gap.h"

#include <fmt/format.h>

#include "checker/search/explain/names.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::Goal;
using translate::Translator;

namespace {

Location location_of(const Place& place) { return is_users(place) ? locate(place) : Location{}; }

Terms claimed_to_end(const Goal::Step& step) {
  Terms ending;
  walk({&step.formula, 1}, [&](Term part) {
    if (part.is(Op::Ends) && !step.claim.empty()) ending.push_back(part);
  });
  return ending;
}

/// Those in the functions that have to end. Each is a fault only where it is reached.
void add_obstacles(const Goal::Step& step, const Translator& translator, std::vector<OpenGoal>& open) {
  const std::set<Symbol> reached = reached_from(claimed_to_end(step));
  std::set<std::string> causes;
  for (const auto& [cause, place, function] : translator.obstacles()) {
    if (reached.contains(function) && causes.insert(cause).second) {
      open.push_back(
          {.claim = "no run comes to where " + cause,
           .location = location_of(place),
           .advice = "the prover cannot follow that; if a run can come there, write it another way"});
    }
  }
}

/// Where the user has written its steps: in the function itself, or in one that it is given, as a fold is.
std::optional<Place> steps_of(Symbol function, const Translator& translator) {
  const auto origin = translator.legend().origins.find(function);
  if (origin == translator.legend().origins.end()) return std::nullopt;
  if (is_users(origin->second.place)) return origin->second.place;
  std::optional<Place> outermost;
  walk(origin->second.call, [&](Term part) {
    const core::Function* code = code_of(translator, part);
    if (code != nullptr && is_users(code->place)) outermost = code->place;
  });
  return outermost;
}

/// The last of the user's recursions. In a relation the verifier's come first, and of those a loop that
/// hashes.
Term likeliest(const Terms& calls, bool is_relation, Context& context, const Translator& translator) {
  const auto weight = [&](Symbol function) {
    if (!is_relation) return std::tuple(false, false, false);
    const Term ends = context.function(function).ends;
    const bool hashes =
        context.hashes(function) ||
        std::ranges::any_of(reached_from({&ends, 1}), [&](Symbol one) { return context.hashes(one); });
    const bool is_own = is_users(translator.legend().origins.at(function).place);
    return std::tuple(is_called_by(context.theory, "verifier", function) ||
                          is_called_by(context.theory, "verify", function),
                      hashes && is_own, hashes || is_own);
  };
  Term best;
  for (const Term one : calls) {
    if (steps_of(one->symbol, translator) && context.is_recursive(one->symbol) &&
        !context.is_idle(one->symbol) && (best.is_null() || weight(one->symbol) >= weight(best->symbol)))
      best = one;
  }
  return best;
}

std::optional<Blame> blame_for(const Goal& goal, const OpenCase& open, Terms calls, Context& context,
                               const Translator& translator) {
  const auto any_call = [&](Symbol one) {
    return context.theory.make({Op::Call, one}, context.function(one).parameters);
  };
  if (open.step && open.failure && (open.failure->may_loop || !claimed_to_end(*open.step).empty()) &&
      steps_of(open.failure->function, translator))
    return Blame{any_call(open.failure->function), Blame::Lacks::End};
  if (const Term whole = goal.formula(); !open.step)
    std::ranges::transform(reached_from({&whole, 1}), std::back_inserter(calls), any_call);
  const bool is_relation = std::ranges::all_of(goal.steps(), &Terms::empty, claimed_to_end);
  const Term call = likeliest(calls, is_relation, context, translator);
  if (call.is_null()) return std::nullopt;
  return Blame{call, is_relation ? Blame::Lacks::Relation : Blame::Lacks::Safety};
}

std::string advice_on(Blame blame, const OpenCase& open, const Translator& translator) {
  const std::string name = Names(translator).of_function(blame.call->symbol);
  if (blame.lacks != Blame::Lacks::End)
    return fmt::format("if the code is right, `{}` needs an invariant", name);
  if (open.failure && open.failure->may_loop)
    return fmt::format("nothing was found to shrink at each call of `{}`; if it ends, it needs a measure",
                       name);
  return fmt::format("if the casts and comparisons in `{}` are right, it needs a precondition", name);
}

}  // namespace

Gap describe_gap(const Goal& goal, const OpenCase& open, Context& context, const Translator& translator) {
  const Synopsis synopsis(open.facts, goal, context.kernel, translator);
  Gap gap{{stopped("the search has used up its steps")},
          blame_for(goal, open, synopsis.calls, context, translator)};
  if (open.step) {
    gap.open = {{open.step->claim, synopsis.known, location_of(open.step->place), {}, synopsis.needed}};
    // A later claim may be the first to suffer from a call that has no contract.
    if (open.failure && open.failure->may_loop && claimed_to_end(*open.step).empty())
      gap.open = {{.claim = fmt::format("`{}` ends", Names(translator).of_function(open.failure->function))}};
    add_obstacles(*open.step, translator, gap.open);
  }
  // No lemma gets round an obstacle that is reached.
  if (gap.open.size() > 1 && !(open.failure && open.failure->may_loop)) return {gap.open};
  OpenGoal& first = gap.open.front();
  first.advice = gap.blame ? advice_on(*gap.blame, open, translator)
                           : "if the code is right, a lemma can say why (see docs/hints.md)";
  if (gap.blame) first.location = locate(steps_of(gap.blame->call->symbol, translator).value());
  return gap;
}

}  // namespace authcheck::checker::search
