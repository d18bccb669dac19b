// Looking into a list by an index, with no recursion on either.
#include "model/path/path.h"

namespace authcheck::symbolic {
namespace {

constexpr Interval kNearIndices{0, 7};

}  // namespace

bool Path::can_look_up(Term list, Term index) {
  return !list.is(Term::Kind::Variable) || !is_uniform(list->shape) ||
         kNearIndices.contains(index.constant().value_or(-1));
}

std::pair<Term, Term> Path::cut_list(Term list, Term position) {
  list = resolve(list);
  if (list.is(Term::Kind::Variable) && is_uniform(list->shape)) {
    const Term front = fresh(list->shape, list->label);
    const Term back = fresh(list->shape, list->label);
    bind(list, terms().append(front, back));
    assume(same(terms().length(front), position));
    return {resolve(front), resolve(back)};
  }
  if (list.is(Term::Kind::Variable)) return cut_list(expose(list), position);
  if (test(at_most(position, terms().integer(0)))) return {terms().nil(), resolve(list)};
  if (!list.is_cons() && !list.is(Term::Kind::Append)) throw Impossible{};
  const Term first = list.is_cons() ? terms().cons(list[0], terms().nil()) : list[0];
  if (test(less(position, terms().length(first)))) {
    const auto [front, back] = cut_list(first, position);
    return {front, terms().append(back, resolve(list[1]))};
  }
  const auto [front, back] = cut_list(list[1], terms().subtract(position, terms().length(first)));
  return {terms().append(resolve(first), front), back};
}

Term Path::element(Term list, Term index) {
  const Term zero = terms().integer(0);
  if (!test(at_most(zero, index)) || !test(less(index, terms().length(resolve(list))))) return {};
  for (;;) {
    list = resolve(list);
    index = resolve(index);
    if (!can_look_up(list, index)) return call(Call::Function::Element, terms().tuple({list, index}));
    if (list.is(Term::Kind::Variable)) {
      list = expose(list);
    } else if (list.is_ground() && !list.is_cons()) {
      throw Impossible{};
    } else {
      const Term front = list.is_cons() ? terms().integer(1) : terms().length(list[0]);
      const bool inside = test(less(index, front));
      if (inside && list.is_cons()) return resolve(list[0]);
      if (!inside) index = terms().subtract(index, front);
      list = list[inside ? 0 : 1];
    }
  }
}

}  // namespace authcheck::symbolic
