// The primitives, as terms. Each checks its operands as `model/core/primitive.h` says.
#include <algorithm>

#include "model/core/inspect.h"
#include "model/logic/simplify.h"
#include "model/translate/body.h"

namespace authcheck::translate {

using namespace logic;
using core::Primitive;

namespace {

/// Rounds toward zero.
Term truncated(Term a, Term b) {
  const auto of_positive = [&](Term x) {
    return ite(1 <= b, make(Op::Quotient, {x, b}), -1 * make(Op::Quotient, {x, -1 * b}));
  };
  return ite(0 <= a, of_positive(a), -1 * of_positive(-1 * a));
}

Term wrap(Term a) { return make(Op::Wrap, {a}); }

}  // namespace

Term Body::operate_on_integers(Primitive primitive, Term a, Term b) {
  if (a.is_null() || b.is_null()) return {};
  switch (primitive) {
    case Primitive::Add: return wrap(a + b);
    case Primitive::Subtract: return wrap(a - b);
    case Primitive::Multiply: return wrap(make(Op::Times, {a, b}));
    case Primitive::Divide:
      return check(!equal(b, 0)) ? ite(1 <= b, truncated(a, b), wrap(truncated(a, b))) : Term();
    case Primitive::Remainder:
      return check(!equal(b, 0)) ? a - make(Op::Times, {b, truncated(a, b)}) : Term();
    case Primitive::BitAnd: return make(Op::BitAnd, {a, b});
    case Primitive::BitOr: return make(Op::BitOr, {a, b});
    case Primitive::BitXor: return make(Op::BitXor, {a, b});
    default: break;
  }
  if (!check(within(0, b, 63))) return {};
  const Term scale = make(Op::Power, {b});
  if (primitive == Primitive::ShiftLeft) return wrap(make(Op::Times, {a, scale}));
  const Term shifted = make(Op::Quotient, {a, scale});
  if (primitive == Primitive::ShiftRightSigned) return shifted;
  return ite(0 <= a || equal(b, 0), shifted, make(Op::Quotient, {a + power_of_two(63), scale}));
}

/// A big is an immediate that need not have 63 bits. Only these primitives look into one.
Term Body::operate_on_bigs(Primitive primitive, Args operands) {
  const Term a = primitive == Primitive::BigOfInt ? integer(operands[0])
                                                  : scalar(Op::IsInt, Op::ToInt, operands.front());
  const Term b = scalar(Op::IsInt, Op::ToInt, operands.back());
  if (a.is_null() || b.is_null()) return {};
  switch (primitive) {
    case Primitive::BigAdd: return box(a + b);
    case Primitive::BigMultiply: return box(make(Op::Times, {a, b}));
    case Primitive::BigLess: return of_truth(a < b);
    case Primitive::BigDivide:
      return check(!equal(b, 0))
                 ? box(ite(1 <= b, make(Op::Quotient, {a, b}), -1 * make(Op::Quotient, {a, -1 * b})))
                 : Term();
    default: return primitive == Primitive::BigOfInt || check(is_word(a)) ? box(a) : Term();
  }
}

Term Body::operate_on_strings(Primitive primitive, Args operands) {
  const auto is_byte = [&](Term code) { return code && check(within(0, code, 255)); };
  if (primitive == Primitive::StringOfInt || primitive == Primitive::StringMake) {
    const Term number = integer(operands[0]);
    if (number.is_null() || primitive == Primitive::StringOfInt)
      return number ? box(make(Op::Decimal, {number})) : number;
    const Term code = integer(operands[1]);
    return check(0 <= number) && is_byte(code) ? box(make(Op::Repeat, {number, code})) : Term();
  }
  const Term text = string(primitive == Primitive::Hash ? operands[2] : operands[0]);
  if (text.is_null()) return {};
  const auto part = [&](Term start, Term count) {
    if (start.is_null() || count.is_null()) return Term();
    return check(0 <= start && 0 <= count && start + count <= length(text))
               ? make(Op::Sub, {text, start, count})
               : Term();
  };
  Term other;
  switch (primitive) {
    case Primitive::StringLength: return suppose(length(text) <= kMaxSize), box(length(text));
    case Primitive::StringGet:
      return (other = part(integer(operands[1]), theory_->integer(1))) ? box(make(Op::Code, {other})) : other;
    case Primitive::StringSub:
      other = integer(operands[1]);
      return (other = part(other, integer(operands[2]))) ? box(other) : other;
    case Primitive::StringConcat: return (other = string(operands[1])) ? box(text ^ other) : other;
    case Primitive::StringIndex:
      if (!is_byte(other = integer(operands[1]))) return {};
      return box(ite(make(Op::Lacks, {text, other}), theory_->integer(-1), make(Op::Index, {text, other})));
    case Primitive::IntOfString: return make(Op::Parse, {text});
    case Primitive::Hex: return box(make(Op::Hex, {text}));
    default: break;
  }
  const Term name = string(operands[0]);
  const Term width = integer(operands[1]);
  if (name.is_null() || width.is_null() || !name.is(Op::Text) || !width.is(Op::Integer))
    return fail("a hash is used that is not known");
  const Symbol hash = theory_->add(HashFunction{name->text, width->number});
  const Term digest = make({Op::Hash, hash}, {text});
  // This is all that freedom from collisions says: a real run hashes only strings that `Preimage` gives back.
  suppose(equal(make({Op::Preimage, hash}, {digest}), box(text)));
  return box(digest);
}

Term Body::operate_on_collections(Primitive primitive, Args operands) {
  const auto on = [&](Op op, Term value) {
    return by_leaves(value, [&](Term leaf) { return make(op, {leaf}); });
  };
  const Term none = theory_->immediate(0);
  if (primitive == Primitive::MapEmpty) return theory_->make({Op::Block, kEmptyMap}, {});
  if (primitive == Primitive::MapBindings) return bindings(operands[0]);
  if (primitive >= Primitive::MapFind) {
    const Term map = operands.back();
    if (!check(is_key(operands[0])) || !check(test(kEmptyMap, map) || test(kMapWith, map))) return {};
    if (primitive != Primitive::MapFind)
      return make({Op::Block, kMapWith},
                  {operands[0],
                   primitive == Primitive::MapAdd ? make({Op::Block, kSome}, {operands[1]}) : none, map});
    const Term found = make(Op::Lookup, {map, operands[0]});
    return merge(test(kSome, found), make({Op::Block, kSome}, {project(kSome, 0, found)}), none);
  }
  if (!check(on(Op::IsList, operands[0]))) return {};
  if (primitive == Primitive::ListAppend)
    return by_leaves(operands[0], [&](Term front) { return make(Op::Append, {front, operands[1]}); });
  const Term count = on(Op::Count, operands[0]);
  suppose(count <= kMaxSize);
  if (primitive == Primitive::ListLength) return box(count);
  const Term index = integer(operands[1]);
  if (index.is_null() || !check(0 <= index && index < count)) return {};
  // The index is in range, so the last item of a list that is spelt out needs no test.
  const auto element = [&](const auto& self, Term list, Term place) -> Term {
    if (!is_a(kCons, list)) return is_built(list) ? Term() : make(Op::Element, {list, place});
    return merge(equal(place, 0), list[0], self(self, list[1], place + -1));
  };
  return by_leaves(operands[0], [&](Term list) { return element(element, list, index); });
}

/// The prelude chooses the layout of a map by the answer, so it must be that of the concrete evaluator.
Term Body::is_compare(Term function) {
  const Opaque* own = translator_->opaque(function);
  if (own == nullptr || !own->is_function() || own->kind == Opaque::Kind::Suspended)
    return fail("it is not known whether a function is `compare`");
  const core::Expr* call =
      own->kind == Opaque::Kind::Closure
          ? core::forwarded_call(own->group->functions[static_cast<std::size_t>(own->number)])
          : nullptr;
  if (call == nullptr) return theory_->immediate(0);
  if (const auto* direct = std::get_if<core::Operate>(&call->node))
    return theory_->immediate(direct->primitive == Primitive::Compare ? 1 : 0);
  const auto* callee = std::get_if<core::Captured>(&std::get<core::Apply>(call->node).function->node);
  return callee != nullptr ? is_compare(function[callee->index]) : theory_->immediate(0);
}

/// A function that is hidden from the translator does not count, since to apply it fails.
bool Body::is_read_only(Term value) {
  bool read_only = true;
  std::set<Cell> seen;
  for (Terms left{value}; !left.empty();) {
    walk(std::exchange(left, {}), [&](Term part) {
      const Opaque* own = translator_->opaque(part);
      if (own == nullptr) return;
      read_only = read_only && own->kind != Opaque::Kind::Native &&
                  (own->kind != Opaque::Kind::Closure || !core::sets_field(*own->group));
      if (own->kind == Opaque::Kind::Cell && (own->number < 0 || heap_.contains(own->number)) &&
          seen.insert(own->number).second)
        left.push_back(peek(own->number));
    });
  }
  return read_only;
}

Term Body::operate(Primitive primitive, Args operands) {
  using enum Primitive;
  const Term unit = theory_->immediate(0);
  switch (primitive) {
    case Identity: return operands[0];
    case Raise:
      return check(test(translator_->make({Opaque::Kind::Exception}, Terms{unit, unit})->symbol, operands[0]))
                 ? raise(operands[0])
                 : Term();
    case Refuse: {
      const Term why = make(Op::ToString, {operands[0]});
      return fail((why.is(Op::Text) ? why->text : "what is done here") + " is not supported");
    }
    case Unspecified: return translator_->make({Opaque::Kind::Refused});
    case Boolean: {
      const Term number = integer(operands[0]);
      return number && check(by_leaves(number, [](Term n) { return within(0, n, 1); })) ? operands[0]
                                                                                        : Term();
    }
    case Unchanged: return check(equal(operands[1], operands[2])) ? unit : Term();
    case Add:
    case Subtract:
    case Multiply:
    case Divide:
    case Remainder:
    case BitAnd:
    case BitOr:
    case BitXor:
    case ShiftLeft:
    case ShiftRight:
    case ShiftRightSigned: {
      const Term a = integer(operands[0]);
      const Term result = operate_on_integers(primitive, a, integer(operands[1]));
      return result ? box(result) : result;
    }
    case Equal:
    case Less:
    case Compare: return compare(primitive, operands[0], operands[1]);
    case Same: return same(operands[0], operands[1]);
    case StringLength:
    case StringGet:
    case StringSub:
    case StringConcat:
    case StringMake:
    case StringIndex:
    case StringOfInt:
    case IntOfString:
    case Hash:
    case Hex: return operate_on_strings(primitive, operands);
    case ListAppend:
    case ListLength:
    case ListElement:
    case MapEmpty:
    case MapFind:
    case MapAdd:
    case MapRemove:
    case MapBindings: return operate_on_collections(primitive, operands);
    case BigOfInt:
    case IntOfBig:
    case BigAdd:
    case BigMultiply:
    case BigDivide:
    case BigLess: return operate_on_bigs(primitive, operands);
    case IsReadOnly: return theory_->immediate(is_read_only(operands[0]) ? 1 : 0);
    case IsCompare: return is_compare(operands[0]);
  }
  throw std::logic_error("a primitive has no meaning");
}

}  // namespace authcheck::translate
