// Arithmetic. A sum is kept as a polynomial of degree one, with its terms in the order of their ids.
#include <algorithm>
#include <bit>

#include "model/logic/simplify.h"

namespace authcheck::logic {
namespace {

Term simplify_sum(Theory& theory, Args args, Terms& normal) {
  Number constant = 0;
  std::vector<std::pair<Term, Number>> parts;
  const auto collect = [&](const auto& self, Number scale, Args sum) -> void {
    constant = plus(constant, times(scale, sum[0]->number));
    for (std::size_t i = 1; i < sum.size(); i += 2) {
      const Number factor = times(scale, sum[i]->number);
      const Term part = sum[i + 1];
      if (part.is(Op::Sum) || part.is(Op::Integer)) {
        self(self, factor, part.is(Op::Sum) ? Args(part->args) : Args(&part, 1));
      } else if (const auto same = std::ranges::find(parts, part, &std::pair<Term, Number>::first);
                 same != parts.end()) {
        same->second = plus(same->second, factor);
      } else {
        parts.emplace_back(part, factor);
      }
    }
  };
  collect(collect, 1, args);
  std::erase_if(parts, [](const auto& part) { return part.second == 0; });
  if (parts.empty()) return theory.integer(constant);
  if (parts.size() == 1 && parts[0].second == 1 && constant == 0) return parts[0].first;
  std::ranges::sort(parts, {}, [](const auto& part) { return part.first->id; });
  normal = {theory.integer(constant)};
  for (const auto& [part, factor] : parts) normal.insert(normal.end(), {theory.integer(factor), part});
  return {};
}

Term low_bits(Term a, int count) {
  return a - power_of_two(count) * make(Op::Quotient, {a, a.theory().integer(power_of_two(count))});
}

/// Each run of ones in the mask keeps the difference of two remainders.
Term masked(Term a, Number mask) {
  if (mask < 0) return a - masked(a, ~mask);
  Term sum = a.theory().integer(0);
  for (auto left = static_cast<std::uint64_t>(mask); left != 0;) {
    const int from = std::countr_zero(left);
    const int to = from + std::countr_one(left >> static_cast<unsigned>(from));
    sum = sum + low_bits(a, to) - low_bits(a, from);
    left &= ~std::uint64_t{0} << static_cast<unsigned>(to);
  }
  return sum;
}

Term simplify_bits(Theory& theory, Op op, Term a, Term b) {
  if (a.is(Op::Integer)) std::swap(a, b);
  if (!b.is(Op::Integer) || b->number < kMinInt || b->number > kMaxInt) return {};
  const Term both = a.is(Op::Integer) ? theory.integer(a->number & b->number) : masked(a, b->number);
  return op == Op::BitAnd ? both : a + b - (op == Op::BitOr ? 1 : 2) * both;
}

Term simplify_quotient(Theory& theory, Term a, Term b) {
  if (!b.is(Op::Integer) || b->number <= 0) return {};
  if (b->number == 1) return a;
  if (a.is(Op::Integer)) return theory.integer(quotient(a->number, b->number));
  const bool is_nested = a.is(Op::Quotient) && a[1].is(Op::Integer) && a[1]->number > 0 &&
                         a[1]->number <= power_of_two(80) / b->number;
  return is_nested ? make(Op::Quotient, {a[0], b->number * a[1]}) : Term();
}

}  // namespace

Term simplify_integer(Theory& theory, Op op, Args args, Terms& normal) {
  const Term a = args.front();
  const Term b = args.back();
  switch (op) {
    case Op::Sum: return simplify_sum(theory, args, normal);
    case Op::AtMost:
      return a == b || (a.is(Op::Integer) && b.is(Op::Integer)) ? theory.boolean(a->number <= b->number)
                                                                : Term();
    case Op::Times: return a.is(Op::Integer) ? a->number * b : b.is(Op::Integer) ? b->number * a : Term();
    case Op::Quotient: return simplify_quotient(theory, a, b);
    case Op::Wrap:
      if (!a.is(Op::Integer)) return {};
      return a + times(-power_of_two(63), quotient(plus(a->number, -kMinInt), power_of_two(63)));
    case Op::Power:
      return a.is(Op::Integer) ? theory.integer(power_of_two(static_cast<int>(a->number & 63))) : Term();
    default: return simplify_bits(theory, op, a, b);
  }
}

}  // namespace authcheck::logic
