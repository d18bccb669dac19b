// What can be told of a function from its code and what it captures.

#include <algorithm>

#include "model/concrete/primitives/primitives.h"
#include "model/core/inspect.h"

namespace authcheck::concrete {
namespace {

using Kind = Value::Kind;

/// How many wrappers around `compare` are seen through.
constexpr int kForwardings = 8;

bool is_compare(Value function) {
  for (int i = 0; i < kForwardings && function.is(Kind::Closure); ++i) {
    const core::Expr* call = core::forwarded_call(function.group().functions[function.index()]);
    if (call == nullptr) return false;
    if (const auto* direct = std::get_if<core::Operate>(&call->node)) {
      return direct->primitive == core::Primitive::Compare;
    }
    const auto* callee = std::get_if<core::Captured>(&std::get<core::Apply>(call->node).function->node);
    if (callee == nullptr) return false;
    function = function.captures()[callee->index];
  }
  return false;
}

bool is_read_only(Process& process, Value value) {
  return all_reachable({&value, 1}, [&](Value part) {
    --process.fuel;
    return part.is(Kind::Closure) ? !core::sets_field(part.group()) : !part.is(Kind::Native);
  });
}

/// Code without a meaning could do anything with the cells that it is given.
bool may_write(const core::Expr& code) {
  bool found = false;
  core::walk(code, [&](const core::Expr& expr) {
    found |= std::holds_alternative<core::SetField>(expr.node) ||
             std::holds_alternative<core::Unsupported>(expr.node);
  });
  return found;
}

}  // namespace

bool may_write(std::span<const Value> roots, const core::Expr& code) {
  const auto is_harmless = [](Value part) {
    if (const Refusal* refusal = part.refusal()) return refusal->is_plain;
    if (!part.is(Kind::Closure)) return !part.is(Kind::Native);
    return std::ranges::none_of(part.group().functions,
                                [](const core::Function& function) { return may_write(*function.body); });
  };
  return may_write(code) || !all_reachable(roots, is_harmless);
}

Value operate_on_functions(Process& process, core::Primitive primitive, Operands operands) {
  const bool answer =
      primitive == core::Primitive::IsCompare ? is_compare(operands[0]) : is_read_only(process, operands[0]);
  return Value::of(static_cast<int>(answer));
}

}  // namespace authcheck::concrete
