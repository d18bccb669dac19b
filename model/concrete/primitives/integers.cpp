// Arithmetic and bitwise operations.

#include "model/base/integer.h"
#include "model/concrete/primitives/primitives.h"

namespace authcheck::concrete {

Value operate_on_integers(Process& process, core::Primitive primitive, Operands operands) {
  using enum core::Primitive;
  for (const Value operand : operands) {
    if (!operand.is_integer()) return process.misused(operand, "a value that is no integer is used as one");
  }
  const std::int64_t a = operands[0].integer();
  const std::int64_t b = operands[1].integer();
  switch (primitive) {
    case Add: return Value::of(integer::add(a, b));
    case Subtract: return Value::of(integer::subtract(a, b));
    case Multiply: return Value::of(integer::multiply(a, b));
    case BitAnd: return Value::of(a & b);
    case BitOr: return Value::of(a | b);
    case BitXor: return Value::of(a ^ b);
    case Divide:
    case Remainder:
      if (b == 0) return process.misused(operands[1], "an unchecked division by zero");
      return Value::of(primitive == Divide ? integer::divide(a, b) : integer::remainder(a, b));
    default:
      if (b < 0 || b > 63) return process.unsupported("a shift by a count outside 0..63");
      if (primitive == ShiftLeft) return Value::of(integer::shift_left(a, b));
      return Value::of(primitive == ShiftRight ? integer::shift_right(a, b)
                                               : integer::shift_right_signed(a, b));
  }
}

}  // namespace authcheck::concrete
