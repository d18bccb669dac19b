// Structural and physical comparison.
#include <algorithm>
#include <limits>

#include "model/core/models.h"
#include "model/logic/simplify.h"
#include "model/translate/body.h"

namespace authcheck::translate {

using namespace logic;

bool Body::require_represented(Args operands, core::Representation representation) {
  using enum core::Representation;
  return std::ranges::all_of(operands, [&](Term operand) {
    if (representation == Any) return true;
    if (representation == Immediate) return !integer(operand).is_null();
    if (representation == String) return !string(operand).is_null();
    const auto& all = theory_->constructors();
    // Anyone may add a constructor with that label, so the layout is checked too.
    const auto model = std::ranges::find_if(all, [&](const Constructor& one) {
      return one.family == Constructor::Family::Model && one.label == core::model_label(representation) &&
             !one.label.empty() && one.tag == core::model_constructor(one.label.substr(1)).tag;
    });
    if (model == all.end()) return fail(core::kMiscompared), false;
    return check(test(static_cast<Symbol>(model - all.begin()), operand));
  });
}

Term Body::compare(core::Primitive primitive, Term a, Term b) {
  const auto is_known = [&](Op kind, Op is_it) {
    return known(make(is_it, {a})).is_true() || known(make(is_it, {b})).is_true() || a.is(kind) || b.is(kind);
  };
  // An immediate may be a constructor, so it can be told from a block. No code puts the two in order.
  const bool are_integers = primitive == core::Primitive::Equal ? known(make(Op::IsInt, {a})).is_true() &&
                                                                      known(make(Op::IsInt, {b})).is_true()
                                                                : is_known(Op::OfInt, Op::IsInt);
  if (are_integers || is_known(Op::OfString, Op::IsString)) {
    a = are_integers ? integer(a) : string(a);
    b = are_integers ? integer(b) : string(b);
    if (a.is_null() || b.is_null()) return {};
    a = box(a);
    b = box(b);
  } else {
    a = frozen(a, std::numeric_limits<Cell>::min());
    b = frozen(b, std::numeric_limits<Cell>::min());
  }
  const auto pairwise = [&](Op op) {
    const auto leafwise = [&](Term x, Term y) {
      if (op != Op::Equal || !x.is(Op::OfInt) || !y.is(Op::OfInt) || !y[0].is(Op::Integer))
        return make(op, {x, y});
      return by_leaves(x[0], [&](Term n) { return equal(n, y[0]); });
    };
    return is_built(b) ? by_leaves(a, [&](Term leaf) { return leafwise(leaf, b); }) : make(op, {a, b});
  };
  if (!check(pairwise(Op::Comparable))) return {};
  if (primitive == core::Primitive::Equal) return of_truth(pairwise(Op::Equal));
  if (primitive == core::Primitive::Compare) return box(pairwise(Op::Order));
  return of_truth(are_integers ? a[0] < b[0] : pairwise(Op::Order) <= -1);
}

/// It has an answer for immediates and for cells. OCaml may or may not share other values.
Term Body::same(Term a, Term b) {
  if (!a.is(Op::If) && (b.is(Op::If) || b.is(Op::Block))) std::swap(a, b);
  if (a.is(Op::If))
    return branch(
        a[0], [&] { return same(a[1], b); }, [&] { return same(a[2], b); });
  const Opaque* first = translator_->opaque(a);
  const Opaque* second = translator_->opaque(b);
  if (first != nullptr && first->kind <= Opaque::Kind::Partial && b.is(Op::OfInt))
    return theory_->immediate(0);
  if (first == nullptr || second == nullptr || first->kind != Opaque::Kind::Cell ||
      second->kind != Opaque::Kind::Cell) {
    const bool has_answer =
        check(make(Op::IsInt, {a}) || make(Op::IsInt, {b})) && check(make(Op::Comparable, {contents(a), b}));
    return has_answer ? of_truth(equal(a, b)) : Term();
  }
  if (a == b) return theory_->immediate(1);
  const auto model = [&](const Opaque* cell) {
    return core::model_of(theory_->constructors()[peek(cell->number)->symbol].label);
  };
  if (model(first) != model(second) || core::may_be_shared(model(first)))
    return fail("physical equality of values that OCaml may or may not share");
  const auto is_empty = [&](const Opaque* array) {
    return equal(peek(array->number)[0], theory_->immediate(0));
  };
  return !core::models_arrays(model(first)) || check(!(is_empty(first) && is_empty(second)))
             ? theory_->immediate(0)
             : Term();
}

/// Keys are scalars, or plain blocks of them. Any two of those are `Comparable` or differ in OCaml too.
Term Body::is_key(Term value) {
  return by_leaves(value, [&](Term leaf) {
    if (!leaf.is(Op::Block)) return make(Op::IsInt, {leaf}) || make(Op::IsString, {leaf});
    Term all = theory_->boolean(theory_->constructors()[leaf->symbol].family == Constructor::Family::Plain);
    for (const Term part : leaf->args) all = all && is_key(part);
    return all;
  });
}

}  // namespace authcheck::translate
