#include "model/eval/symbolic/primitives/primitives.h"

#include <algorithm>

namespace authcheck::symbolic {
namespace {

bool holds_exceptions_alone(const Shape* shape) {
  const auto is_exception = [](const auto& head) { return head.kind == Head::Kind::Exception; };
  return !shape->any && shape->range.empty() && shape->length.empty() &&
         std::ranges::all_of(shape->constants, [](Term one) { return one.is(Head::Kind::Exception); }) &&
         std::ranges::all_of(shape->cases, is_exception, &Shape::Case::head);
}

/// An unknown passes only if each of its values would, or a summary and an unfolding would disagree.
Term as_exception(Run& run, Term value) {
  value = run.path().resolve(value);
  if (value.is_data_variable() && holds_exceptions_alone(value->shape)) return value;
  value = run.inspect(value);
  if (!value.is(Head::Kind::Exception)) run.fail("what is raised is not an exception");
  return value;
}

/// What a ghost joins need not fit in memory unless a call gets it, but its length must be an integer.
Term joined(Run& run, Term sequence) {
  if (run.on_call && !run.path().within(run.terms().length(sequence), {0, kIntegers.high / 2}))
    run.stuck("a run that no side makes builds more than an integer can count");
  return sequence;
}

}  // namespace

Term Run::operate(core::Primitive primitive, Operands operands) {
  using enum core::Primitive;
  switch (primitive) {
    case Identity: return operands[0];
    case Raise: throw Raised{as_exception(*this, operands[0]), place_};
    case Refuse: {
      const Term why = path_->resolve(operands[0]);
      fail((why.is(Term::Kind::Text) ? why->text : "what is done here") + " is not supported");
    }
    case Unspecified:
    case Boolean:
    case Unchanged: return operate_on_representations(*this, primitive, operands);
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
    case ShiftRightSigned: return operate_on_integers(*this, primitive, operands);
    case BigOfInt:
    case IntOfBig:
    case BigAdd:
    case BigMultiply:
    case BigDivide:
    case BigLess: stuck("an integer may need more than 63 bits");
    case Equal:
    case Less:
    case Compare:
    case Same: return operate_by_comparing(*this, primitive, operands);
    case StringLength:
    case StringGet:
    case StringSub:
    case StringMake:
    case StringIndex:
    case StringOfInt:
    case IntOfString:
    case Hash:
    case Hex: return operate_on_strings(*this, primitive, operands);
    case StringConcat: return joined(*this, operate_on_strings(*this, primitive, operands));
    case ListAppend: return joined(*this, terms().append(list(operands[0]), list(operands[1])));
    case ListLength: return terms().length(list(operands[0]));
    case ListElement: {
      const Term found = path_->element(list(operands[0]), integer(operands[1]));
      if (!found) fail("an index is out of range");
      return found;
    }
    case ListSearch:
    case MapEmpty:
    case MapFind:
    case MapAdd:
    case MapRemove:
    case MapBindings: return operate_on_maps(*this, primitive, operands);
    case IsReadOnly:
    case IsCompare: return operate_on_functions(*this, primitive, operands);
  }
  throw std::logic_error("a primitive has no symbolic meaning");
}

}  // namespace authcheck::symbolic
