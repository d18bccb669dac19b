// Integers of any size. One is an immediate if it fits, and else the string of its decimal numeral.

#include <cryptopp/integer.h>

#include <string>

#include "model/base/integer.h"
#include "model/concrete/primitives/primitives.h"

namespace authcheck::concrete {
namespace {

using Unbounded = CryptoPP::Integer;

Unbounded unbounded_of(Value value) {
  return value.is_integer() ? Unbounded(value.integer()) : Unbounded(std::string(value.string()).c_str());
}

Value value_of(Process& process, const Unbounded& number) {
  if (Unbounded(integer::kMin) <= number && number <= Unbounded(integer::kMax))
    return Value::of(number.ConvertToLong());
  // Each digit of the numeral costs a division.
  const std::size_t bytes = number.ByteCount();
  if (!process.spend(bytes + bytes * bytes / kBytesPerStep)) return {};
  return process.heap.string(CryptoPP::IntToString(number, 10));
}

}  // namespace

Value operate_on_unbounded(Process& process, core::Primitive primitive, Operands operands) {
  using enum core::Primitive;
  if (primitive == BigOfInt || primitive == IntOfBig) {
    return operands[0].is_integer()
               ? operands[0]
               : process.misused(operands[0], "a value that is no integer is used as one");
  }
  const Unbounded a = unbounded_of(operands[0]);
  const Unbounded b = unbounded_of(operands[1]);
  if (primitive == BigLess) return Value::of(static_cast<int>(a < b));
  return value_of(process, primitive == BigAdd ? a + b : primitive == BigMultiply ? a * b : a / b);
}

}  // namespace authcheck::concrete
