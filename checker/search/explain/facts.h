// Picks from a formula what is worth reading.
#pragma once

#include "checker/search/path/context.h"

namespace authcheck::checker::search {

/// OCaml shows no difference between a value and the integer or the string that it is.
Term bare(Term term);
inline bool is_negation(Term term) { return term.is(Op::If) && term[1].is_false() && term[2].is_true(); }
/// Whether it is the result of a call that raises. What the call leaves in its cells may follow.
inline bool is_raise(Term result) {
  const bool has_cells = result.is(Op::Block) && !result->args.empty() && result->symbol != logic::kRaised;
  const Term outcome = has_cells ? result[0] : result;
  return outcome.is(Op::Block) && outcome->symbol == logic::kRaised;
}

/// The conjuncts of a formula that tell a reader something: those about more than shapes, the bounds of the
/// machine, and that calls end. Two bounds that meet become an equation.
Terms telling_conjuncts(Term formula);
/// Adds all its conjuncts.
void add_conjuncts(Term formula, Terms& all);
/// The formula without the atoms to which equations of `facts` give a value, where `may_go(atom, value)`.
Term solved(Term formula, Term facts, const std::function<bool(Term, Term)>& may_go);

}  // namespace authcheck::checker::search
