// Values: what can be told of one from its outermost constructor. Lists and maps are values too.
#include <algorithm>

#include "model/logic/simplify.h"

namespace authcheck::logic {
namespace {

using Family = Constructor::Family;

const Constructor& constructor_of(Term block) { return block.theory().constructors()[block->symbol]; }
bool is_data(Term block) { return constructor_of(block).family <= Family::Variant; }

Term belongs(Theory& theory, const Domain& domain, Term value) {
  if (value.is(Op::OfInt)) {
    Term any = theory.boolean(domain.is_open);
    for (const std::int64_t one : domain.immediates) any = equal(value[0], one) || any;
    return any;
  }
  if (!value.is(Op::Block) || !is_data(value)) return theory.boolean(false);
  const Constructor& own = constructor_of(value);
  const Constructor& wanted = domain.constructor ? theory.constructors()[*domain.constructor] : own;
  return theory.boolean((domain.is_open || std::ranges::count(domain.tags, own.tag) > 0) &&
                        own.family == wanted.family && (own.tag != wanted.tag || own.arity == wanted.arity));
}

/// OCaml lays `` `A x `` out as a pair, and the prelude's models in its own ways. So blocks of two families
/// may be equal there, though they differ here.
Term comparable(Theory& theory, Term a, Term b) {
  if (b.is(Op::Block)) std::swap(a, b);
  if (!a.is(Op::Block)) return theory.boolean(a->op == b->op);
  if (!b.is(Op::Block)) return theory.boolean(b.is(Op::OfInt) && is_data(a));
  if (!is_a(a->symbol, b))
    return theory.boolean(is_data(a) && constructor_of(a).family == constructor_of(b).family);
  Term all = theory.boolean(constructor_of(a).family != Family::Opaque);
  for (std::size_t i = a->args.size(); i-- > 0;) all = make(Op::Comparable, {a[i], b[i]}) && all;
  return all;
}

/// Immediates come first, then blocks by their tags, their sizes and their fields, and then strings.
Term order(Theory& theory, Term a, Term b) {
  const auto sign = [&](const auto& x, const auto& y) { return theory.integer(x < y ? -1 : y < x ? 1 : 0); };
  const auto rank = [](Term value) {
    if (!value.is(Op::Block))
      return std::tuple(value.is(Op::OfInt) ? 0 : 2, std::int64_t{}, std::size_t{}, Family{});
    const Constructor& own = constructor_of(value);
    return std::tuple(1, own.tag, own.arity, own.family);
  };
  if (rank(a) != rank(b)) return sign(rank(a), rank(b));
  if (a.is(Op::OfInt)) return ite(a[0] < b[0], sign(0, 1), ite(b[0] < a[0], sign(1, 0), sign(0, 0)));
  if (a.is(Op::OfString))
    return a[0].is(Op::Text) && b[0].is(Op::Text) ? sign(a[0]->text, b[0]->text) : Term();
  Term first = theory.integer(0);
  for (std::size_t i = a->args.size(); i-- > 0;)
    first = ite(equal(a[i], b[i]), first, make(Op::Order, {a[i], b[i]}));
  return first;
}

/// The limit stops a list that doubles at each step, before a walk over it can fill the stack.
Term prepend(Term list, Term other) {
  constexpr std::size_t kMostItems = 50'000;
  Terms items;
  for (; is_a(kCons, list); list = list[1]) items.push_back(list[0]);
  if (items.size() > kMostItems) throw Malformed("the terms grow too large");
  Term whole = make(Op::Append, {list, other});
  for (; !items.empty(); items.pop_back()) whole = cons(items.back(), whole);
  return whole;
}

Term simplify_list(Theory& theory, Op op, Term list, Term other) {
  const bool is_cons = is_a(kCons, list);
  const bool is_joined = list.is(Op::Append);
  if (list.is(Op::Reverse) && op == Op::IsList) return theory.boolean(true);
  if (list.is(Op::Reverse) && op == Op::Count) return make(op, {list[0]});
  if (list.is(Op::Reverse) && op == Op::Reverse) return make(Op::Append, {list[0], theory.immediate(0)});
  if (!is_joined && !is_built(list)) return {};
  switch (op) {
    case Op::IsList: return is_cons || is_joined ? make(op, {list[1]}) : equal(list, theory.immediate(0));
    case Op::Append:
      if (is_joined) return make(op, {list[0], make(op, {list[1], other})});
      return is_cons ? prepend(list, other) : other;
    case Op::Reverse:
      if (is_joined) return make(Op::Append, {make(op, {list[1]}), make(op, {list[0]})});
      if (!is_cons) return theory.immediate(0);
      return make(Op::Append, {make(op, {list[1]}), cons(list[0], theory.immediate(0))});
    case Op::Count:
      if (is_joined) return make(op, {list[0]}) + make(op, {list[1]});
      return is_cons ? make(op, {list[1]}) + 1 : theory.integer(0);
    default:
      if (is_cons) return ite(equal(other, 0), list[0], make(op, {list[1], other + -1}));
      if (!is_joined) return theory.immediate(0);
      const Term front = make(Op::Count, {list[0]});
      return ite(0 <= other && other < front, make(op, {list[0], other}), make(op, {list[1], other - front}));
  }
}

}  // namespace

Term simplify_value(Theory& theory, Head head, Args args) {
  using enum Op;
  if (head.op == OfInt || head.op == OfString || head.op == Block) return {};
  const Term a = args.front();
  const Term b = args.back();
  if (head.op >= IsList && head.op <= Element) return simplify_list(theory, head.op, a, b);
  if (head.op == Has && theory.shapes()[head.symbol].any) return theory.boolean(true);
  if (!is_built(a)) return {};
  switch (head.op) {
    case IsInt: return theory.boolean(a.is(OfInt));
    case IsString: return theory.boolean(a.is(OfString));
    case Is: return theory.boolean(is_a(head.symbol, a));
    case ToInt: return a.is(OfInt) ? a[0] : Term();
    case ToString: return a.is(OfString) ? a[0] : Term();
    case Field: return is_a(head.symbol, a) ? a[static_cast<std::size_t>(head.number)] : Term();
    case Belongs: return belongs(theory, theory.domains()[head.symbol], a);
    case Comparable: return is_built(b) ? comparable(theory, a, b) : Term();
    case Order: return is_built(b) ? order(theory, a, b) : Term();
    case Lookup:
      return is_a(kMapWith, a) ? ite(equal(b, a[0]), a[1], make(Lookup, {a[2], b})) : theory.immediate(0);
    default: return {};
  }
}

}  // namespace authcheck::logic
