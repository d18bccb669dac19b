#include "model/concrete/primitives/primitives.h"

namespace authcheck::concrete {

Value operate(Process& process, core::Primitive primitive, Operands operands) {
  using enum core::Primitive;
  switch (primitive) {
    case Identity: return operands[0];
    case Raise:
      return operands[0].is(Value::Kind::Exception)
                 ? process.raise(operands[0])
                 : process.misused(operands[0], "a value that is no exception is raised");
    case Refuse:
      return process.unsupported(operands[0].is(Value::Kind::String) ? operands[0].string() : "a primitive");
    case Unspecified:
    case Boolean:
    case Unchanged: return operate_on_representations(process, primitive, operands);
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
    case ShiftRightSigned: return operate_on_integers(process, primitive, operands);
    case BigOfInt:
    case IntOfBig:
    case BigAdd:
    case BigMultiply:
    case BigDivide:
    case BigLess: return operate_on_unbounded(process, primitive, operands);
    case Equal:
    case Less:
    case Compare:
    case Same: return operate_by_comparing(process, primitive, operands);
    case StringLength:
    case StringGet:
    case StringSub:
    case StringConcat:
    case StringMake:
    case StringIndex:
    case StringOfInt:
    case IntOfString:
    case Hash:
    case Hex: return operate_on_strings(process, primitive, operands);
    case ListAppend:
    case ListElement:
    case ListLength: return operate_on_lists(process, primitive, operands);
    case MapEmpty:
    case MapFind:
    case MapAdd:
    case MapRemove:
    case MapBindings: return operate_on_maps(process, primitive, operands);
    case IsReadOnly:
    case IsCompare: return operate_on_functions(process, primitive, operands);
  }
  return process.unsupported(name(primitive));
}

}  // namespace authcheck::concrete
