#include "checker/search/hints/routine.h"

#include "checker/search/hints/instantiator.h"
#include "checker/search/path/trace.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool is_inside(Term part, Term whole) {
  if (part.is(Op::If)) return is_inside(part[1], whole) && is_inside(part[2], whole);
  return part.is(Op::Field) && (part[0] == whole || is_inside(part[0], whole));
}

}  // namespace

Rule* Routine::law(Terms parameters, Term premise, Term conclusion) {
  const Term claim = implies(premise, conclusion);
  const auto prove = [=, this]() -> std::optional<Rule::Source> {
    Path path(context);
    path.advise = [&](Term question) { return laws_.advise(path, question); };
    if (!path.assume(premise && !conclusion, [] { return false; })) return std::nullopt;
    const std::size_t lemma = context.propose(parameters, claim, {}, path.uses);
    return context.kernel.holds(lemma) ? std::optional(Instance::Theorem{lemma}) : std::nullopt;
  };
  Rule& rule = stated_.try_emplace(claim, Rule{parameters, premise, conclusion, prove}).first->second;
  return claim.is_true() || premise.is_true() || rule.has_failed() ? nullptr : &rule;
}

Rule* Routine::inclusion(Symbol inner, Symbol outer) {
  return law({x_}, of_shape(inner, x_), of_shape(outer, x_));
}

Rule* Routine::listing(Symbol list) { return law({x_}, of_shape(list, x_), make(Op::IsList, {x_})); }

Rule* Routine::appending(Symbol list) {
  return law({x_, y_}, of_shape(list, x_) && of_shape(list, y_), of_shape(list, make(Op::Append, {x_, y_})));
}

Rule* Routine::comparable(Symbol a, Symbol b) {
  return law({x_, y_}, of_shape(a, x_) && of_shape(b, y_), make(Op::Comparable, {x_, y_}));
}

Rule* Routine::substring() {
  const Term whole = context.theory.variable(Sort::String, "whole");
  const Term count = context.theory.variable(Sort::Int, "count");
  return law({whole, i_, count}, 0 <= i_ && 0 <= count && i_ + count <= length(whole),
             equal(length(make(Op::Sub, {whole, i_, count})), count));
}

Rule* Routine::item(Op op, Symbol whole) {
  const Term place = op == Op::Element ? i_ : y_;
  const Term is_there =
      op == Op::Element ? 0 <= i_ && i_ < make(Op::Count, {x_}) : context.theory.boolean(true);
  return law({x_, place}, of_shape(whole, x_) && is_there,
             of_shape(signatures.lattice.item_of(op, whole), make(op, {x_, place})));
}

Rule* Routine::contract(Symbol function, const CallShape& shape, bool is_known_to_end) {
  if (std::ranges::count(under_way_, function) > 0) return nullptr;
  if (!contracts_.contains(&shape)) contracts_.emplace(&shape, contracts_of(function, shape));
  auto& [total, partial, is_structural] = contracts_.at(&shape);
  if (total.of || (!total.has_failed() && (is_structural || !is_known_to_end))) return &total;
  return partial.has_failed() || partial.conclusion.is_true() ? nullptr : &partial;
}

/// The measure is an argument that each call takes apart, or else an integer that each call changes.
Routine::Contracts Routine::contracts_of(Symbol function, const CallShape& shape) {
  const Terms& parameters = context.function(function).parameters;
  const Term call = context.theory.make({Op::Call, function}, parameters);
  Terms calls = context.own_calls(function);
  std::erase(calls, about(Op::Ends, call));
  Term typed = context.theory.boolean(true);
  Terms depths;
  Terms falling;
  Terms rising;
  for (std::size_t i = parameters.size(); i-- > 0;) {
    const Term one = parameters[i];
    typed = of_shape(shape.parameters[i], one) && typed;
    if (std::ranges::all_of(calls, [&](Term next) { return is_inside(next[i], one); }))
      depths = {make(Op::Depth, {one})};
    if (!std::ranges::all_of(calls,
                             [&](Term next) { return next[i].is(Op::OfInt) && mentions(next[i], one); }))
      continue;
    const Term number = make(Op::ToInt, {one});
    const bool counts_up =
        std::ranges::count(calls, box(make(Op::Wrap, {number + 1})), [&](Term next) { return next[i]; }) > 0;
    counts_up ? rising.push_back(-1 * number + kMaxInt) : falling.push_back(number + -kMinInt);
  }
  falling.insert(falling.end(), rising.begin(), rising.end());
  const Term ends = about(Op::Ends, call);
  const Term gives = of_shape(shape.result, call);
  const auto stated = [&](Term premise, Term conclusion, Terms measures) {
    Rule rule{parameters, premise, conclusion};
    rule.prove = [=, this, own = rule] { return by_induction(function, own, measures); };
    return rule;
  };
  return {stated(typed, ends && gives, depths.empty() ? falling : depths),
          stated(typed && ends, gives, {about(Op::Rank, call)}), !depths.empty()};
}

std::optional<Rule::Source> Routine::by_induction(Symbol function, const Rule& rule, const Terms& measures) {
  const Pushed proving(under_way_, function);
  obligations::Goal goal(context.theory);
  goal.assume(rule.premise);
  goal.claim(rule.conclusion, "it has its type");
  for (const Term measure : measures) {
    trace(Detail::Lemmas, "type of ", context.function(function).name, " by ", measure, ": ", rule.premise,
          " => ", rule.conclusion);
    Rule hypothesis = hypothesis_of(rule, {measure}, context);
    std::vector<Rule*> rules{&hypothesis};
    std::ranges::copy_if(aids, std::back_inserter(rules), [&](const Rule* aid) {
      return has_part(aid->conclusion, [&](Term part) {
        return part.is(Op::Ends) && part->symbol != function && context.reaches(function, part->symbol);
      });
    });
    Instantiator search(*this, goal, rules, {measure});
    if (search.prove(Reach::Routine)) return search.confirm({rule.parameters, goal.formula(), {measure}});
  }
  return std::nullopt;
}

}  // namespace authcheck::checker::search
