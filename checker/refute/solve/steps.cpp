#include "checker/refute/solve/steps.h"

#include "model/base/integer.h"

namespace authcheck::checker::refuter {

using core::Primitive;

std::pair<Value, Value> difference(Value a, Value b, int depth) {
  constexpr int kDeepest = 8;
  const bool blocks = a.is(Value::Kind::Block) && b.is(Value::Kind::Block);
  if (!blocks || a.fields().size() != b.fields().size() || depth == kDeepest) return {a, b};
  for (std::size_t i = 0; i < a.fields().size(); ++i) {
    const auto [x, y] = difference(a.field(i), b.field(i), depth + 1);
    if (is_string(x) && is_string(y) ? x.string() != y.string() : x.is_integer() && x != y) return {x, y};
  }
  return a.fields().size() == 1 ? difference(a.field(0), b.field(0), depth + 1) : std::pair{a, b};
}

std::optional<std::pair<Value, Value>> compared_strings(const Step& step) {
  if (step.primitive != Primitive::Equal && step.primitive != Primitive::Compare) return std::nullopt;
  const auto pair = difference(step.operands[0], step.operands[1]);
  if (!is_string(pair.first) || !is_string(pair.second)) return std::nullopt;
  return pair;
}

std::optional<std::pair<std::size_t, std::size_t>> last_joint_reads(const std::vector<Step>& steps) {
  std::optional<std::size_t> later;
  for (std::size_t i = steps.size(); i-- > 0;) {
    if (steps[i].primitive != Primitive::StringGet) continue;
    const std::string_view text = steps[i].operands[0].string();
    if (later && steps[*later].operands[1] == steps[i].operands[1]) {
      const std::string_view other = steps[*later].operands[0].string();
      if (text.size() >= kLong && text.size() == other.size() && text != other) return std::pair(i, *later);
    }
    later = i;
  }
  return std::nullopt;
}

std::optional<std::int64_t> number_from(const Step& step) {
  if (step.primitive == Primitive::IntOfString && !step.result.is_integer())
    return step.result.field(0).integer();
  const bool arithmetic = step.primitive >= Primitive::Add && step.primitive <= Primitive::ShiftRightSigned;
  const bool measures = step.primitive == Primitive::StringLength || step.primitive == Primitive::StringGet ||
                        step.primitive == Primitive::ListLength;
  if (arithmetic || measures) return step.result.integer();
  return std::nullopt;
}

std::optional<std::int64_t> solve_for_first(Primitive primitive, std::int64_t a, std::int64_t b,
                                            std::int64_t wanted) {
  using namespace integer;  // NOLINT(google-build-using-namespace)
  switch (primitive) {
    case Primitive::Add: return subtract(wanted, b);
    case Primitive::Subtract: return add(wanted, b);
    case Primitive::Multiply: return b == 0 ? std::nullopt : std::optional(divide(wanted, b));
    case Primitive::Divide: return multiply(wanted, b);
    case Primitive::Remainder: return add(subtract(a, remainder(a, b)), wanted);
    case Primitive::BitAnd: return (a & ~b) | (wanted & b);
    case Primitive::BitOr: return wanted & ~b;
    case Primitive::BitXor: return wanted ^ b;
    case Primitive::ShiftLeft: return shift_right_signed(wanted, b);
    default: return shift_left(wanted, b) | (a & subtract(shift_left(1, b), 1));
  }
}

bool is_comparison(Primitive primitive) {
  return primitive == Primitive::Equal || primitive == Primitive::Less || primitive == Primitive::Compare;
}

}  // namespace authcheck::checker::refuter
