#include "model/eval/symbolic/primitives/primitives.h"

namespace authcheck::symbolic {

Term Run::operate(core::Primitive primitive, Operands operands) {
  using enum core::Primitive;
  switch (primitive) {
    case Identity: return operands[0];
    case Raise: {
      const Term exception = path_->resolve(operands[0]);
      if (!exception.is(Head::Kind::Exception) && !exception.is_data_variable())
        fail("what is raised is not an exception");
      throw Raised{exception, place_};
    }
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
    case Equal:
    case Less:
    case Compare:
    case Same: return operate_by_comparing(*this, primitive, operands);
    case StringLength:
    case StringGet:
    case StringSub:
    case StringConcat:
    case StringMake:
    case StringIndex:
    case StringOfInt:
    case IntOfString:
    case Sha256:
    case Hex: return operate_on_strings(*this, primitive, operands);
    case ListAppend: return terms().append(list(operands[0]), list(operands[1]));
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
