#include "model/logic/simplify.h"

namespace authcheck::logic {
namespace {

Term simplify_if(Term condition, Term yes, Term no) {
  if (condition.is(Op::Boolean)) return condition.is_true() ? yes : no;
  if (yes == no) return yes;
  if (yes.is_true() && no.is_false()) return condition;
  const bool is_negation = condition.is(Op::If) && condition[1].is_false() && condition[2].is_true();
  return is_negation ? ite(condition[0], no, yes) : Term();
}

Term simplify_equal(Theory& theory, Term a, Term b) {
  if (a == b) return theory.boolean(true);
  if (a->op == b->op && (a.is(Op::Boolean) || a.is(Op::Integer) || a.is(Op::Text)))
    return theory.boolean(false);
  if (!is_built(a) || !is_built(b)) return {};
  if (a->op != b->op || (a.is(Op::Block) && !is_a(a->symbol, b))) return theory.boolean(false);
  Term all = theory.boolean(true);
  for (std::size_t i = a->args.size(); i-- > 0;) all = equal(a[i], b[i]) && all;
  return all;
}

}  // namespace

Term simplify(Theory& theory, Head head, Args args, Terms& normal) {
  if (head.op == Op::Name) return args[0].is(Op::Name) ? args[0] : Term();
  if (head.op == Op::If) return simplify_if(args[0], args[1], args[2]);
  if (head.op == Op::Equal) return simplify_equal(theory, args[0], args[1]);
  if (head.op < Op::Concat) return simplify_integer(theory, head.op, args, normal);
  if (head.op < Op::Hash) return simplify_string(theory, head.op, args, normal);
  return head.op >= Op::OfInt && head.op < Op::Call ? simplify_value(theory, head, args) : Term();
}

}  // namespace authcheck::logic
