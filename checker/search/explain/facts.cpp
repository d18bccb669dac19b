#include "checker/search/explain/facts.h"

#include "checker/search/path/arithmetic.h"

namespace authcheck::checker::search {

using namespace logic;

Term bare(Term term) {
  const bool is_wrapper = term.is(Op::OfInt) || term.is(Op::ToInt) || term.is(Op::OfString) ||
                          term.is(Op::ToString) ||
                          (term.is(Op::Name) && !term[0].is(Op::Field) && !term[0].is(Op::Call));
  return is_wrapper ? bare(term[0]) : term;
}

namespace {

bool is_routine(Term fact) {
  if (fact.is(Op::Name) || is_negation(fact)) return is_routine(fact[0]);
  if (fact.is(Op::If)) return std::ranges::all_of(fact->args, is_routine);
  if (fact.is(Op::Equal) && bare(fact[0]) == bare(fact[1])) return true;
  if (fact.is(Op::Equal) && fact[0]->sort == Sort::Int) {
    const Linear gap(fact[1] - fact[0]);
    const Term only = gap.parts.size() == 1 ? bare(gap.parts[0].first) : fact;
    return only.is(Op::Length) && bare(only[0]).is(Op::Hash);
  }
  if (fact.is(Op::Equal)) return bare(fact[0]).is(Op::Preimage) || bare(fact[1]).is(Op::Preimage);
  if (fact.is(Op::AtMost)) {
    const Linear gap(fact[1] - fact[0]);
    const auto is_size = [](const auto& part) {
      return part.second > 0 && (bare(part.first).is(Op::Length) || bare(part.first).is(Op::Count));
    };
    return gap.constant >= kMaxSize / 16 || (gap.constant >= 0 && std::ranges::all_of(gap.parts, is_size));
  }
  return !fact.is(Op::Is) && !fact.is(Op::Lacks) && !fact.is(Op::Call);
}

/// The ways to read an equation as giving one term the value of another.
std::vector<std::pair<Term, Term>> solutions(Term fact) {
  if (!fact.is(Op::Equal)) return {};
  if (fact[0]->sort != Sort::Int) return {{fact[1], fact[0]}, {fact[0], fact[1]}};
  const Term gap = fact[1] - fact[0];
  std::vector<std::pair<Term, Term>> all;
  for (const Linear sum(gap); const auto& [part, factor] : sum.parts) {
    if (factor == 1 || factor == -1) all.emplace_back(part, part - factor * gap);
  }
  return all;
}

}  // namespace

void add_conjuncts(Term formula, Terms& all) {
  if (formula.is(Op::Name)) return add_conjuncts(formula[0], all);
  if (formula.is(Op::If) && formula[2].is_false())
    return add_conjuncts(formula[0], all), add_conjuncts(formula[1], all);
  if (formula.is(Op::If) && formula[1].is_false() && !formula[2].is_true())
    return add_conjuncts(!formula[0], all), add_conjuncts(formula[2], all);
  if (!formula.is_true() && !contains(all, formula)) all.push_back(formula);
}

Terms telling_conjuncts(Term formula) {
  Terms all;
  add_conjuncts(formula, all);
  Terms gaps;
  for (const Term fact : all) {
    if (fact.is(Op::AtMost)) gaps.push_back(fact[1] - fact[0]);
  }
  Terms telling;
  for (Term fact : all) {
    if ((fact.is(Op::AtMost) || fact.is(Op::Equal)) && fact[0]->sort == Sort::Int) {
      const Term gap = fact[1] - fact[0];
      const Term opposite = -1 * gap;
      if (fact.is(Op::Equal) || contains(gaps, opposite))
        fact = equal(gap->id < opposite->id ? gap : opposite, 0);
    }
    if (!is_routine(fact) && !contains(telling, fact)) telling.push_back(fact);
  }
  return telling;
}

Term solved(Term formula, Term facts, const std::function<bool(Term, Term)>& may_go) {
  for (const Term fact : telling_conjuncts(facts)) {
    for (const auto& [side, value] : solutions(fact)) {
      const Term atom = bare(side);
      if (!is_atom(atom) || mentions(value, atom) || !may_go(atom, value)) continue;
      const Term boxed = value->sort == Sort::Value ? value : box(value);
      const Term image = atom->sort == Sort::Value
                             ? boxed
                             : make(atom->sort == Sort::Int ? Op::ToInt : Op::ToString, {boxed});
      const auto replace = [&](Term whole) {
        return rewrite(whole, [&](Term part) { return part == atom ? image : Term(); });
      };
      if (replace(facts) != facts) return solved(replace(formula), replace(facts), may_go);
    }
  }
  return formula;
}

}  // namespace authcheck::checker::search
