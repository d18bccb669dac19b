#include "model/logic/term.h"

#include <algorithm>
#include <unordered_set>

#include "model/logic/theory.h"

namespace authcheck::logic {

Number plus(Number a, Number b) {
  Number sum = 0;
  if (__builtin_add_overflow(a, b, &sum) || sum > power_of_two(126) || sum < -power_of_two(126))
    throw Malformed("a constant is too large");
  return sum;
}

Number times(Number a, Number b) {
  Number product = 0;
  if (__builtin_mul_overflow(a, b, &product)) throw Malformed("a constant is too large");
  return plus(product, 0);
}

Term make(Head head, Args args) { return args.front().theory().make(head, args); }
Term equal(Term a, Number b) { return equal(a, a.theory().integer(b)); }
Term operator!(Term a) { return ite(a, a.theory().boolean(false), a.theory().boolean(true)); }
Term operator&&(Term a, Term b) { return ite(a, b, a.theory().boolean(false)); }
Term operator||(Term a, Term b) { return ite(a, a.theory().boolean(true), b); }
Term implies(Term a, Term b) { return ite(a, b, a.theory().boolean(true)); }
Term operator<=(Number a, Term b) { return b.theory().integer(a) <= b; }
Term operator<=(Term a, Number b) { return a <= a.theory().integer(b); }
Term operator+(Term a, Number b) { return make(Op::Sum, {a.theory().integer(b), a.theory().integer(1), a}); }

Term operator+(Term a, Term b) {
  const Term one = a.theory().integer(1);
  return make(Op::Sum, {a.theory().integer(0), one, a, one, b});
}

Term operator*(Number factor, Term a) {
  return make(Op::Sum, {a.theory().integer(0), a.theory().integer(factor), a});
}

Term about(Op op, Term call) {
  if (!call.is(Op::Call)) throw Malformed("a call is needed");
  return call.theory().make({op, call->symbol}, call->args);
}

Term rewrite(Term term, const std::function<Term(Term)>& image) {
  TermMap<Term> done;
  const auto visit = [&](const auto& self, Term part) -> Term {
    if (const Term replaced = image(part)) return replaced;
    if (part->args.empty()) return part;
    if (const auto known = done.find(part); known != done.end()) return known->second;
    Terms args = part->args;
    args[0] = self(self, args[0]);
    if (part.is(Op::If) && args[0].is(Op::Boolean))
      return done[part] = self(self, args[args[0].is_true() ? 1 : 2]);
    for (std::size_t i = 1; i < args.size(); ++i) args[i] = self(self, args[i]);
    return done[part] = args == part->args ? part : make(part.head(), args);
  };
  return visit(visit, term);
}

Term substitute(Term term, Args variables, Args values) {
  const auto same_sort = [](Term a, Term b) { return a->sort == b->sort; };
  if (!std::ranges::equal(variables, values, same_sort)) throw Malformed("the arguments do not fit");
  return rewrite(term, [&](Term part) {
    if (!part.is(Op::Variable)) return part->atoms == 0 ? part : Term();
    const auto found = std::ranges::find(variables, part);
    return found == variables.end() ? part : values[found - variables.begin()];
  });
}

void walk(Args roots, const std::function<void(Term)>& visit) {
  std::unordered_set<Term, TermHash> seen;
  const auto enter = [&](const auto& self, Term term) -> void {
    if (!seen.insert(term).second) return;
    for (const Term argument : term->args) self(self, argument);
    visit(term);
  };
  for (const Term root : roots) enter(enter, root);
}

}  // namespace authcheck::logic
