#include "checker/search/backend/ghosts.h"

#include "checker/search/backend/cases.h"
#include "obligations/relation/world.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::ends;
using obligations::Goal;

namespace {

constexpr const char* kForAllKeys = "for_all_keys";
constexpr const char* kItemsFrom = "items_from";

Term is_one(Term call) { return equal(call, call.theory().immediate(1)); }
Term onto(Term list, Term rest) { return make({Op::Block, kCons}, {field(kCons, 0, list), rest}); }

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
  return is_one(theory.make({Op::Call, holds}, maps));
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
  one.elimination = context.propose(parameters, implies(is_one(call), one.property), {}, uses);
  context.propose(
      one.maps, implies(substitute(one.property, parameters, concatenated(one.maps, witness)), is_one(call)),
      {}, uses);
  return *one.elimination;
}

/// The lemma `f list rest = reverse list @ rest`, with the arguments of `f` in either order, or with no
/// `rest`.
std::optional<std::size_t> Ghosts::reverses_onto(Symbol function, Context& context) {
  const auto [entry, is_new] = reversers_.try_emplace(function);
  const Terms parameters = context.function(function).parameters;
  for (std::size_t i = 0; is_new && !entry->second && i < parameters.size(); ++i) {
    const Term list = parameters[i];
    const Term rest = parameters.size() == 1 ? theory_.immediate(0) : parameters[1 - i];
    const Term call = make({Op::Call, function}, parameters);
    Terms smaller(parameters.size(), onto(list, rest));
    smaller[i] = tail_of(list);
    const Term reversed = make(Op::Append, {make(Op::Reverse, {list}), rest});
    entry->second = ListInduction{parameters, smaller, list, make(Op::IsList, {list}),
                                  ends(call) && equal(call, reversed)}
                        .propose(context);
  }
  return entry->second;
}

std::optional<std::vector<Instance>> Ghosts::prove(const Goal& goal, Context& context, const Search& search,
                                                   const Search& in_maps) {
  std::vector<Instance> lemmas;
  std::optional<std::vector<Instance>> found = search(helped(goal, false, context, lemmas));
  if (!found && !quantified_.empty()) {
    const std::size_t before = std::exchange(lemmas, {}).size();
    const Goal opened = helped(goal, true, context, lemmas);
    if (lemmas.size() > before) found = in_maps(opened);
  }
  if (found) found->insert(found->end(), lemmas.begin(), lemmas.end());
  return found;
}

Goal Ghosts::helped(const Goal& goal, bool opens, Context& context, std::vector<Instance>& uses) {
  Goal made(theory_);
  const auto cite = [&](std::size_t lemma, Terms arguments) {
    Instance instance{Instance::Theorem{lemma}, std::move(arguments)};
    if (std::ranges::count(uses, instance) == 0)
      made.assume(statement(context, uses.emplace_back(std::move(instance))));
  };
  std::vector<std::pair<Quantified*, Terms>> assumed;
  Terms keys;
  bool reverses = false;
  walk(Terms{goal.formula()}, [&](Term part) { reverses = reverses || part.is(Op::Reverse); });
  for (const Goal::Step& step : goal.steps()) {
    const bool is_claim = !step.claim.empty();
    std::vector<std::pair<Quantified*, Terms>> claimed;
    for (const Term part : reverses || opens ? parts_under(step.formula, context) : Terms{}) {
      if (part.is(Op::Lookup) && !contains(keys, part[1])) keys.push_back(part[1]);
      if (!part.is(Op::Call)) continue;
      if (reverses && part->args.size() <= 2 && context.is_recursive(part->symbol)) {
        if (const auto lemma = reverses_onto(part->symbol, context)) cite(*lemma, part->args);
      }
      const auto found = std::ranges::find(quantified_, part->symbol, &Quantified::holds);
      if (opens && found != quantified_.end())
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
