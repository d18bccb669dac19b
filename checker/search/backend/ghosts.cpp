#include "checker/search/backend/ghosts.h"

#include "checker/search/backend/cases.h"
#include "checker/search/run/evaluator.h"
#include "model/logic/simplify.h"
#include "obligations/relation/world.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::ends;
using obligations::Goal;
using obligations::is_true;

namespace {

constexpr const char* kForAllKeys = "for_all_keys";
constexpr const char* kItemsFrom = "items_from";

Terms concatenated(Terms front, Term last) {
  front.push_back(last);
  return front;
}

/// The parts of a formula, and those of the definitions of its calls that are not recursive.
Terms parts_under(Term formula, Context& context) {
  Terms roots{formula};
  walk({&formula, 1}, [&](Term part) {
    if (part->op < Op::Call || context.is_recursive(part->symbol)) return;
    const Function& function = context.function(part->symbol);
    if (function.real.is_null()) return;
    const Term call = part.theory().make({Op::Call, part->symbol}, part->args);
    roots.insert(roots.end(), {context.at(call, function.ends), context.at(call, function.value)});
  });
  Terms parts;
  walk(roots, [&](Term part) { parts.push_back(part); });
  return parts;
}

}  // namespace

Term for_all_keys(const Terms& maps, Term key, Term property) {
  Theory& theory = key.theory();
  const Symbol witness = theory.choose(maps, {key}, !property);
  const Term at_witness = substitute(property, concatenated(maps, key),
                                     concatenated(maps, theory.make({Op::Call, witness}, maps)));
  const Symbol holds = theory.define(kForAllKeys, maps, Sort::Value, [&](Symbol) {
    return ite(at_witness, theory.immediate(1), theory.immediate(0));
  });
  return is_true(theory.make({Op::Call, holds}, maps));
}

Term items_from(Term start, Term list) {
  Theory& theory = list.theory();
  const Term count = theory.variable(Sort::Int, "start");
  const Term own = theory.variable(Sort::Value, "list");
  const Symbol function = theory.define(kItemsFrom, {count, own}, Sort::Value, [&](Symbol self) {
    return ite(1 <= count && is(kCons, own), make({Op::Call, self}, {count + -1, tail_of(own)}), own);
  });
  return make({Op::Call, function}, {start, list});
}

Ghosts::Ghosts(Theory& theory) : theory_(theory) {
  for (Symbol holds = 1; holds < theory.functions().size(); ++holds) {
    const Function& witness = theory.functions()[holds - 1];
    if (theory.functions()[holds].name == kForAllKeys && witness.choice)
      quantified_.push_back(
          {holds, holds - 1, witness.parameters, witness.choice->chosen[0], !witness.choice->property});
  }
}

std::size_t Ghosts::lemmas_of(Quantified& one, Context& context) {
  if (one.elimination) return *one.elimination;
  const Term call = theory_.make({Op::Call, one.holds}, one.maps);
  const Term witness = theory_.make({Op::Call, one.witness}, one.maps);
  const Uses uses{context.axiom("ends", {call}), context.axiom("returns", {call}),
                  context.axiom("choice", {witness, one.key})};
  const Terms parameters = concatenated(one.maps, one.key);
  one.elimination = context.propose(parameters, implies(is_true(call), one.property), {}, uses);
  context.propose(
      one.maps, implies(substitute(one.property, parameters, concatenated(one.maps, witness)), is_true(call)),
      {}, uses);
  return *one.elimination;
}

/// What `items_from` gives at the start, in the middle and at the end of its list.
std::size_t Ghosts::steps_along(Symbol function, Context& context) {
  if (steps_along_) return *steps_along_;
  const Terms parameters = context.function(function).parameters;
  const Term start = parameters[0];
  const Term list = parameters[1];
  const auto from = [&](Term place) { return make({Op::Call, function}, {place, list}); };
  const Terms smaller{start + -1, tail_of(list)};
  ListInduction induction{parameters, smaller, list, theory_.boolean(true), ends(from(start))};
  const std::optional<std::size_t> ending = induction.propose(context);
  if (!ending) throw Exhausted{};
  for (const Term call : {from(start), from(start + 1), make({Op::Call, function}, {start, tail_of(list)})})
    induction.known.insert(induction.known.end(),
                           {{Instance::Theorem{*ending}, call->args}, {&axiom_named("returns"), {call}}});
  induction.premise = 0 <= start && make(Op::IsList, {list});
  const Term rest = cons(make(Op::Element, {list, start}), from(start + 1));
  induction.conclusion = implies(equal(start, 0), equal(from(start), list)) &&
                         equal(from(start), ite(start < make(Op::Count, {list}), rest, theory_.immediate(0)));
  steps_along_ = induction.propose(context);
  return steps_along_ ? *steps_along_ : throw Exhausted{};
}

/// A lemma that the function gives a list's items, in either order, and before or behind those of another
/// list. That is its result, or else a field that it sets.
std::optional<std::size_t> Ghosts::moves_items(Term first, Context& context) {
  const Symbol function = first->symbol;
  const auto [entry, is_new] = movers_.try_emplace(function);
  if (!is_new || context.own_calls(function).empty()) return entry->second;
  const Terms parameters = context.function(function).parameters;
  const Term call = make({Op::Call, function}, parameters);
  const Terms smaller = context.own_calls(function)[0]->args;
  const auto shorter = std::ranges::mismatch(parameters, smaller, [](Term old, Term next) {
                         return next != tail_of(old);
                       }).in1;
  if (shorter == parameters.end()) return std::nullopt;
  const Term list = *shorter;
  const Term nil = theory_.immediate(0);
  Term premise = make(Op::IsList, {list});
  Terms examples = parameters;
  const Terms items{box(theory_.text("a")), box(theory_.text("b")), box(theory_.text("c"))};
  Term other = nil;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const bool grows = is_a(kCons, smaller[i]) || smaller[i].is(Op::Append);
    examples[i] = parameters[i] == list ? cons(items[0], cons(items[1], nil))
                  : grows               ? cons(items[2], nil)
                                        : nil;
    if (grows) other = parameters[i];
    if (parameters[i] != list)
      premise = premise && (grows ? make(Op::IsList, {other}) : make(Op::IsInt, {parameters[i]}));
    for (std::size_t k = 0; k < i; ++k) {
      if (first[k] == first[i] && smaller[i].is(Op::Variable) && smaller[k].is(Op::Variable))
        premise = premise && equal(parameters[k], parameters[i]);
    }
  }
  const Term gives = Evaluator().value(call, parameters, examples);
  for (const Term moved :
       {make(Op::Append, {make(Op::Reverse, {list}), other}), make(Op::Append, {other, list})}) {
    if (gives.is_null() || entry->second) break;
    // Any number that it sets is a counter, of which nothing more is said.
    const auto is_like = [&, example = substitute(moved, parameters, examples)](const auto& self, Term part,
                                                                                Term value) -> Term {
      if (part == example) return equal(value, moved);
      if (!part.is(Op::Block)) return part == nil ? equal(value, nil) : make(Op::IsInt, {value});
      Term all = is(part->symbol, value);
      for (std::size_t i = 0; i < part->args.size(); ++i)
        all = all && self(self, part[i], field(part->symbol, i, value));
      return all;
    };
    entry->second =
        ListInduction{parameters, smaller, list, premise, ends(call) && is_like(is_like, gives, call)}
            .propose(context);
  }
  return entry->second;
}

std::optional<std::vector<Instance>> Ghosts::prove(const Goal& goal, Context& context, const Search& search,
                                                   const Search& in_maps) {
  std::vector<std::vector<Instance>> tried;
  for (const Help help : {Help{.moves = true}, Help{.moves = true, .opens = true}, Help{.opens = true}}) {
    std::vector<Instance> lemmas;
    const Goal easier = helped(goal, help, context, lemmas);
    if (std::ranges::count(tried, lemmas) > 0) continue;
    tried.push_back(lemmas);
    if (std::optional<std::vector<Instance>> found = (help.opens ? in_maps : search)(easier)) {
      found->insert(found->end(), lemmas.begin(), lemmas.end());
      return found;
    }
  }
  return std::nullopt;
}

Goal Ghosts::helped(const Goal& goal, Help help, Context& context, std::vector<Instance>& uses) {
  Goal made(theory_);
  const auto cite = [&](std::size_t lemma, Terms arguments) {
    Instance instance{Instance::Theorem{lemma}, std::move(arguments)};
    if (std::ranges::count(uses, instance) == 0)
      made.assume(statement(context, uses.emplace_back(std::move(instance))));
  };
  std::vector<std::pair<Quantified*, Terms>> assumed;
  Terms keys;
  bool is_run = false;
  walk(Terms{goal.formula()}, [&](Term part) {
    is_run = is_run || (part.is(Op::Call) && context.function(part->symbol).name == "run");
  });
  for (const Goal::Step& step : goal.steps()) {
    const bool is_claim = !step.claim.empty();
    std::vector<std::pair<Quantified*, Terms>> claimed;
    std::vector<Term> suffixes;
    walk({&step.formula, 1}, [&](Term part) {
      if (part.is(Op::Call) && context.function(part->symbol).name == kItemsFrom &&
          context.function(part->symbol).real.is_null())
        suffixes.push_back(part);
    });
    for (const Term call : suffixes) cite(steps_along(call->symbol, context), call->args);
    for (const Term part : parts_under(step.formula, context)) {
      if (part.is(Op::Lookup) && !contains(keys, part[1])) keys.push_back(part[1]);
      if (!part.is(Op::Call)) continue;
      if (help.moves && is_run && context.function(part->symbol).real && context.is_recursive(part->symbol)) {
        if (const auto law = pending_.law_of(part, goal, context)) {
          cite(*law, part->args);
        } else if (const auto lemma = moves_items(part, context)) {
          cite(*lemma, part->args);
        }
      }
      const auto found = std::ranges::find(quantified_, part->symbol, &Quantified::holds);
      if (help.opens && found != quantified_.end())
        (is_claim ? claimed : assumed).emplace_back(&*found, part->args);
    }
    Terms wanted = is_claim ? keys : Terms{};
    for (const auto& [one, maps] : claimed) wanted.push_back(theory_.make({Op::Call, one->witness}, maps));
    // Any key shows that a map is one.
    if (is_claim && wanted.empty()) wanted.push_back(theory_.immediate(0));
    for (const Term key : wanted) {
      for (const auto& [one, maps] : assumed) cite(lemmas_of(*one, context), concatenated(maps, key));
    }
    for (const auto& [one, maps] : claimed) cite(lemmas_of(*one, context) + 1, maps);
    is_claim ? made.claim(step.formula, step.claim, step.place) : made.assume(step.formula);
  }
  return made;
}

}  // namespace authcheck::checker::search
