// The list operations that the prover knows the laws of.

#include "model/concrete/primitives/primitives.h"

namespace authcheck::concrete {
namespace {

bool is_cons(Value value) {
  return value.is(Value::Kind::Block) && value.fields().size() == 2 && model_of(value).empty();
}

Value append(Heap& heap, Value front, Value back) {
  Value result = back;
  Value* end = &result;
  for (; is_cons(front); front = front.field(1)) {
    *end = heap.cons(front.field(0), back);
    end = &end->object().fields[1];
  }
  return result;
}

Value element(Process& process, Value list, Value index) {
  if (!index.is_integer()) return process.misused(index, "a value that is no integer is used as one");
  for (std::int64_t left = index.integer(); is_cons(list); list = list.field(1), --left) {
    if (left == 0) return list.field(0);
    if (!process.spend(1)) return {};
  }
  return process.misused(list, "an index is out of range");
}

}  // namespace

Value operate_on_lists(Process& process, core::Primitive primitive, Operands operands) {
  if (primitive == core::Primitive::ListElement) return element(process, operands[0], operands[1]);
  std::int64_t length = 0;
  Value rest = operands[0];
  for (; is_cons(rest); rest = rest.field(1), ++length) {
    if (!process.spend(1)) return {};
  }
  if (rest != Value::unit()) return process.misused(rest, "a value that is no list is used as one");
  return primitive == core::Primitive::ListLength ? Value::of(length)
                                                  : append(process.heap, operands[0], operands[1]);
}

}  // namespace authcheck::concrete
