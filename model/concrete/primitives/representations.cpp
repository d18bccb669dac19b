// The checks that keep a program within what every build of it does.

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "model/concrete/primitives/primitives.h"

namespace authcheck::concrete {
namespace {

/// Whether the two are one value, or immutable and made of the same parts. It says no if the process stops.
bool are_interchangeable(Process& process, Value first, Value second) {
  using Kind = Value::Kind;
  for (std::vector<std::pair<Value, Value>> pending{{first, second}}; !pending.empty();) {
    const auto [a, b] = pending.back();
    pending.pop_back();
    if (a == b || (a.is(Kind::String) && b.is(Kind::String) && a.string() == b.string())) continue;
    if (a.kind() != b.kind() || a.is_integer() || a.is(Kind::String) ||
        a.fields().size() != b.fields().size())
      return false;
    const bool alike = a.is(Kind::Partial) || a.is(Kind::Exception) || a.is(Kind::Map) ||
                       (a.is(Kind::Closure) && &a.group() == &b.group() && a.index() == b.index()) ||
                       (a.is(Kind::Block) && !a.is_mutable() && &a.constructor() == &b.constructor());
    if (!alike || !process.spend(a.fields().size())) return false;
    for (std::size_t i = 0; i < a.fields().size(); ++i) pending.emplace_back(a.field(i), b.field(i));
  }
  return true;
}

Value boolean(Process& process, Value value) {
  if (!value.is_integer()) return process.misused(value, "a value that is no Boolean is tested");
  return value == Value::of(0) || value == Value::of(1) ? value : process.unsupported(core::kNoBoolean);
}

}  // namespace

bool is_represented(Process& process, Value operand, core::Representation representation) {
  using enum core::Representation;
  const std::string_view model = core::model_label(representation);
  if ((representation == Immediate && operand.is_integer()) ||
      (representation == String && operand.is(Value::Kind::String)) ||
      (!model.empty() && model_of(operand) == model)) {
    return true;
  }
  if (operand.is(Value::Kind::Refused)) {
    process.misused(operand, "");
  } else {
    process.unsupported(core::kMiscompared);
  }
  return false;
}

Value operate_on_representations(Process& process, core::Primitive primitive, Operands operands) {
  if (primitive == core::Primitive::Boolean) return boolean(process, operands[0]);
  const std::string_view cause = operands[0].string();
  if (primitive == core::Primitive::Unspecified)
    return process.heap.refused({.cause = std::string(cause), .is_plain = true});
  return are_interchangeable(process, operands[1], operands[2]) ? Value::unit() : process.unsupported(cause);
}

}  // namespace authcheck::concrete
