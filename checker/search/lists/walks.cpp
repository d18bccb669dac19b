#include "checker/search/lists/walks.h"

#include "checker/search/lists/induction.h"
#include "checker/search/path/trace.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool is_comparison(Term term) {
  return term.is(Op::AtMost) || (term.is(Op::Equal) && term[0]->sort == Sort::Int);
}

/// Whether it has no parameter that the loop changes, but for this one.
bool is_fixed(Context& context, Symbol function, Term term, Term but = {}) {
  const Terms& own = context.function(function).parameters;
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (own[i] != but && context.changes(function, i) && mentions(term, own[i])) return false;
  }
  return !has_part(term, [](Term part) { return part.is(Op::Element) || part->op >= Op::Call; });
}

}  // namespace

/// The first comparison of the counter is taken to end the loop, and the others to check it against a length.
std::optional<Walks::Law> Walks::range_of(Symbol function, std::size_t counter) {
  const Function& own = context_.function(function);
  const Term index = make(Op::ToInt, {own.parameters[counter]});
  const auto steps_by = [&](Number step) {
    return std::ranges::all_of(context_.own_calls(function), [&](Term next) {
      return next[counter] == box(make(Op::Wrap, {index + step}));
    });
  };
  Term list;
  Terms tests;
  walk({&own.value, 1}, [&](Term part) {
    if (list.is_null() && part.is(Op::Element) && part[1] == index && is_fixed(context_, function, part[0]))
      list = part[0];
    if (is_comparison(part) && contains(part->args, index) &&
        is_fixed(context_, function, part[part[0] == index ? 1 : 0]))
      tests.push_back(part);
  });
  const bool is_upward = steps_by(1);
  if (list.is_null() || tests.empty() || (!is_upward && !steps_by(-1))) return std::nullopt;
  const Term end = tests[0][tests[0][0] == index ? 1 : 0];
  const bool is_visited = tests[0].is(Op::AtMost) && (tests[0][0] == index) == is_upward;
  const Term last = is_visited ? end : end + (is_upward ? -1 : 1);
  Law law{list, is_upward ? index : last, is_upward ? last : index, is_upward};
  law.is_in_range =
      0 <= law.low && law.low <= law.high + 1 && law.high <= kMaxSize && law.high < make(Op::Count, {list});
  for (const Term test : Args(tests).subspan(1)) {
    if (test.is(Op::AtMost) && test[1] == index && test[0]->atoms != 0)
      law.is_in_range = law.is_in_range && law.high < test[0];
  }
  return law;
}

bool Walks::prove(Law& law, Symbol function, Op flag) {
  Theory& theory = context_.theory;
  const Function& loop = context_.function(function);
  const Term call = make({Op::Call, function}, loop.parameters);
  const Term index = law.is_upward ? law.low : law.high;
  const Term front = context_.fresh(Sort::Value, "front");
  const Term items = context_.fresh(Sort::Value, "items");
  const Term back = context_.fresh(Sort::Value, "back");
  const Term item = field(kCons, 0, items);
  const Term nil = theory.immediate(0);

  // The loop's step, without what the range decides.
  const auto where = [&](Term condition, Term body) {
    Path path(context_);
    path.add(law.is_in_range && condition);
    return rewrite(body, [&](Term part) {
      if (part == make(Op::Element, {law.list, index})) return item;
      if (part.is(flag) && part->symbol == function) return theory.boolean(true);
      const bool is_limit = part.is(Op::AtMost) && part[1].is(Op::Integer) && part[1]->number >= kMaxSize;
      const bool is_on_index = part->sort == Sort::Bool && !part.is(Op::If) && !part.is(Op::Boolean) &&
                               is_fixed(context_, function, part, index[0]);
      if (body != loop.value && (is_limit || (is_on_index && !is_comparison(part))))
        return theory.boolean(true);
      const bool holds = is_on_index && path.holds(part);
      return holds || (is_on_index && path.holds(!part)) ? theory.boolean(holds) : Term();
    });
  };
  const Term at_end = where(law.high < law.low, loop.value);
  const Term value = where(law.low <= law.high, loop.value);
  const Term meets = where(law.low <= law.high, flag == Op::Real ? loop.real : loop.ends);

  // It keeps the parameters that it looks at, and not those that it only hands on.
  const auto is_own = [&](Term part) { return part.is(Op::Call) && part->symbol == function; };
  std::vector<bool> is_kept(loop.parameters.size());
  const auto kept = [&](Term first, Args all) {
    Terms some{first};
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (is_kept[i]) some.push_back(all[i]);
    }
    return some;
  };
  Terms next;
  const auto body = [&](const std::function<Term(Args)>& again) {
    const auto in_branches = [&](const auto& self, Term part) -> Term {
      if (part.is(Op::If)) return ite(part[0], self(self, part[1]), self(self, part[2]));
      if (is_own(part) && !contains(next, part)) next.push_back(part);
      return is_own(part) ? again(kept(tail_of(items), part->args)) : make({Op::Block, kSome}, {part});
    };
    return ite(is(kCons, items), ite(meets, in_branches(in_branches, value), nil),
               ite(equal(items, nil), make({Op::Block, kSome}, {at_end}), nil));
  };
  for (std::size_t round = 0; round < is_kept.size(); ++round) {
    const Term draft = body([&](Args args) { return theory.tuple(args); });
    if (has_part(draft, is_own)) return false;
    for (std::size_t i = 0; i < is_kept.size(); ++i) is_kept[i] = mentions(draft, loop.parameters[i]);
  }
  const Terms given = kept(items, loop.parameters);
  const Symbol ghost = theory.define(loop.name + " along", given, Sort::Value, [&](Symbol self) {
    return body([&](Args args) { return make({Op::Call, self}, args); });
  });

  const Term walked = make({Op::Call, ghost}, given);
  const auto count = [](Term list) { return make(Op::Count, {list}); };
  const Term one = cons(item, nil);
  law.parameters = loop.parameters;
  law.parameters.insert(law.parameters.end(), {front, items, back});
  law.conclusion = about(Op::Ends, walked) && equal(walked, make({Op::Block, kSome}, {call}));
  const Term is_cut =
      make(Op::IsList, {front}) && make(Op::IsList, {items}) &&
      equal(law.list,
            make(Op::Append,
                 {front, make(Op::Append, {law.is_upward ? items : make(Op::Reverse, {items}), back})})) &&
      equal(count(front), law.low) && equal(count(items), law.high - law.low + 1);
  const Term claim = implies(about(flag, call) && law.is_in_range && is_cut, law.conclusion);

  Path path(context_);
  path.keeps_checks = true;
  Term facts = claim[0] && context_.formula(path.note(flag == Op::Real ? "real" : "returns", {call}));
  for (const Term later : next) {
    Terms smaller = rewrite(later, [&](Term part) {
                      return part == item ? make(Op::Element, {law.list, index}) : Term();
                    })->args;
    smaller.insert(smaller.end(), {law.is_upward ? make(Op::Append, {front, one}) : front, tail_of(items),
                                   law.is_upward ? back : make(Op::Append, {one, back})});
    path.note(context_.use({Instance::Hypothesis{0}, smaller}));
    facts = facts && implies(is(kCons, items), substitute(claim, law.parameters, smaller));
  }
  for (const char* axiom : {"ends", "returns"}) facts = facts && context_.formula(path.note(axiom, {walked}));
  constexpr std::int64_t kSteps = 300'000;
  const auto stuck = [&] { return trace(Detail::Cases, "no walk at ", path), false; };
  const auto holds_if = [&](Term condition) {
    return path.assume(condition && facts && !law.conclusion, stuck);
  };
  if (!context_.within(kSteps, [&] { return holds_if(is(kCons, items)) && holds_if(!is(kCons, items)); }))
    return false;
  law.lemma = propose_along(items, law.parameters, claim, path);
  return true;
}

const std::optional<Walks::Law>& Walks::law(Symbol function, Op flag) {
  const auto [entry, is_new] = laws_.try_emplace({function, flag});
  const Function& own = context_.function(function);
  if (!is_new || own.real.is_null() || context_.own_calls(function).empty()) return entry->second;
  for (std::size_t i = 0; i < own.parameters.size() && !entry->second; ++i) {
    std::optional<Law> guess = own.parameters[i]->sort == Sort::Value ? range_of(function, i) : std::nullopt;
    if (guess && prove(*guess, function, flag)) entry->second = guess;
    if (guess) trace(Detail::Lemmas, entry->second ? "WALK " : "no walk ", own.name);
  }
  return entry->second;
}

bool Walks::replace(Path& path, std::size_t number) {
  const Call call = path.calls()[number];
  const std::optional<Law>& own = law(call.function(), call.real ? Op::Real : Op::Ends);
  if (!own) return false;
  const auto at = [&](Term term) { return context_.at(call.now, term); };
  if (!path.holds(make(Op::IsList, {at(own->list)}) && at(own->is_in_range))) return false;
  Term cuts = path.theory().boolean(true);
  const auto cut = [&](Term position, Term list) -> std::pair<Term, Term> {
    const Term nil = path.theory().immediate(0);
    if (path.holds(position <= 0)) return {nil, list};
    if (path.holds(equal(position, make(Op::Count, {list}))))
      return path.note("list", {list}), std::pair(list, nil);
    const Slices::Cut made = slices_.cut(path, position, list);
    return cuts = cuts && made.formula, std::pair(made.front, made.back);
  };
  const auto [before, back] = cut(at(own->high) + 1, at(own->list));
  const auto [front, items] = cut(at(own->low), before);
  Terms values = call.now->args;
  values.insert(values.end(), {front, own->is_upward ? items : make(Op::Reverse, {items}), back});
  const Instance instance{Instance::Theorem{own->lemma}, values};
  path.note(context_.use(instance));
  path.push(cuts && statement(context_, instance));
  path.calls()[number].is_open = false;
  return true;
}

}  // namespace authcheck::checker::search
