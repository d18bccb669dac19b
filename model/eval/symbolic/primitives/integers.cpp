// OCaml's 63-bit integers, as mathematical ones that wrap where the facts do not rule an overflow out.
#include <bit>

#include "model/eval/symbolic/primitives/primitives.h"

namespace authcheck::symbolic {
namespace {

using enum core::Primitive;

constexpr int kBits = 63;
constexpr Number kMostCases = 64;

class Arithmetic {
 public:
  explicit Arithmetic(Run& run) : run_(run), path_(run.path()), terms_(run.terms()) {}

  Term operate(core::Primitive primitive, Term a, Term b) {
    switch (primitive) {
      case Add: return wrap(terms_.add(a, b));
      case Subtract: return wrap(terms_.subtract(a, b));
      case Multiply:
        if (a.is_ground()) std::swap(a, b);
        return b.is_ground() ? wrap(terms_.scale(b->constant, a)) : opaque(primitive, a, b);
      case Divide:
      case Remainder:
        if (!path_.test({Constraint::Kind::NotZero, b})) run_.fail("a division by zero");
        return b.is_ground() ? divide(primitive, a, b->constant) : opaque(primitive, a, b);
      case BitAnd: return bit_and(a, b);
      case BitOr: return in_range(terms_.subtract(terms_.add(a, b), bit_and(a, b)));
      case BitXor: return in_range(terms_.combine(terms_.add(a, b), -2, bit_and(a, b)));
      default:
        if (!at_least(b, 0) || at_least(b, kBits + 1)) run_.fail("a shift by less than 0 or more than 63");
        b = path_.resolve(b);
        return b.is_ground() ? shift(primitive, a, static_cast<int>(b->constant)) : opaque(primitive, a, b);
    }
  }

  /// Splits until the integer is known.
  Term enumerate(Term integer) {
    const Interval range = bounds(path_.resolve(integer));
    const Term value =
        terms_.integer(range.low + path_.choose(static_cast<std::size_t>(range.high - range.low) + 1));
    path_.assume(path_.same(integer, value));
    return value;
  }

  /// The product of 0 or 1 and an integer. For such a factor, these bounds leave just one value.
  Term times_bit(Term bit, Term factor) {
    const Interval range = bounds(factor);
    const Term product = opaque(Multiply, bit, factor);
    const auto keep_within = [&](Term value, Term count, Interval limits) {
      path_.assume(path_.at_most(terms_.scale(limits.low, count), value));
      path_.assume(path_.at_most(value, terms_.scale(limits.high, count)));
    };
    keep_within(product, terms_.integer(1), range.join({0, 0}));
    keep_within(product, bit, range);
    keep_within(terms_.subtract(factor, product), terms_.subtract(terms_.integer(1), bit), range);
    return product;
  }

 private:
  bool at_least(Term a, Number bound) { return path_.test(path_.at_most(terms_.integer(bound), a)); }

  Term wrap(Term sum) {
    if (path_.within(sum, kIntegers)) return sum;
    const Term laps = path_.quotient(terms_.add(sum, -kIntegers.low), power_of_two(kBits));
    return terms_.combine(sum, -power_of_two(kBits), laps);
  }

  /// For a sum that is known, though not to the solver, to be an OCaml integer.
  Term in_range(Term sum) {
    path_.assume(path_.at_most(terms_.integer(kIntegers.low), sum));
    path_.assume(path_.at_most(sum, terms_.integer(kIntegers.high)));
    return sum;
  }

  Term divide(core::Primitive primitive, Term a, Number divisor) {
    const Number size = divisor < 0 ? -divisor : divisor;
    const Number sign = at_least(a, 0) ? 1 : -1;
    const Term toward_zero = terms_.scale(sign, path_.quotient(terms_.scale(sign, a), size));
    if (primitive == Remainder) return terms_.combine(a, -size, toward_zero);
    return divisor < 0 ? wrap(terms_.scale(-1, toward_zero)) : toward_zero;
  }

  Term shift(core::Primitive primitive, Term a, int count) {
    if (primitive == ShiftLeft) return wrap(terms_.scale(power_of_two(count), a));
    if (primitive == ShiftRight && count > 0 && path_.splits_forbidden) a = low_bits(a, kBits);
    if (primitive == ShiftRight && count > 0 && !at_least(a, 0)) a = terms_.add(a, power_of_two(kBits));
    return path_.quotient(a, power_of_two(count));
  }

  /// The value of the lowest `count` bits.
  Term low_bits(Term a, int count) {
    return terms_.combine(a, -power_of_two(count), path_.quotient(a, power_of_two(count)));
  }

  /// Whether `high` is plainly a multiple of a power of two that `low` stays below.
  bool disjoint(Term high, Term low) {
    if (!high.is(Term::Kind::Sum)) return false;
    auto all = static_cast<std::uint64_t>(high->constant);
    for (const Number coefficient : high->coefficients) all |= static_cast<std::uint64_t>(coefficient);
    return all % 2 == 0 && path_.within(low, {0, power_of_two(std::countr_zero(all)) - 1});
  }

  Term bit_and(Term a, Term b) {
    if (a == b) return a;
    if (a.is_ground()) std::swap(a, b);
    if (disjoint(a, b) || disjoint(b, a)) return terms_.integer(0);
    if (!b.is_ground()) return opaque(BitAnd, a, b);
    if (b->constant < 0) return terms_.subtract(a, bit_and(a, terms_.integer(~b->constant)));
    Term sum = terms_.integer(0);
    for (auto mask = static_cast<std::uint64_t>(b->constant); mask != 0;) {
      const int from = std::countr_zero(mask);
      const int to = from + std::countr_one(mask >> static_cast<unsigned>(from));
      sum = terms_.add(sum, terms_.subtract(low_bits(a, to), low_bits(a, from)));
      mask &= ~std::uint64_t{0} << static_cast<unsigned>(to);
    }
    return sum;
  }

  /// An operation that is not linear is a call, with a few laws.
  Term opaque(core::Primitive primitive, Term a, Term b) {
    const Term result =
        path_.call(Call::Function::Operate,
                   terms_.tuple({terms_.integer(static_cast<int>(primitive), core::name(primitive)), a, b}));
    const auto between_zero_and = [&](Term limit) {
      path_.assume(path_.at_most(terms_.integer(0), result));
      path_.assume(path_.at_most(result, limit));
    };
    const auto at_least_known = [&](Term x, Number n) {
      return path_.entails(path_.at_most(terms_.integer(n), x));
    };
    const bool shrinks = primitive == BitAnd || primitive == ShiftRight || primitive == ShiftRightSigned ||
                         ((primitive == Divide || primitive == Remainder) && at_least_known(b, 1));
    if (shrinks && at_least_known(a, 0)) {
      between_zero_and(a);
      if (primitive == Remainder) between_zero_and(terms_.add(b, -1));
    }
    if (primitive == BitAnd && at_least_known(b, 0)) between_zero_and(b);
    return result;
  }

  Run& run_;
  Path& path_;
  Terms& terms_;
};

}  // namespace

Term operate_on_integers(Run& run, core::Primitive primitive, Operands operands) {
  const Term a = run.integer(operands[0]);
  const Term b = run.integer(operands[1]);
  return Arithmetic(run).operate(primitive, run.path().resolve(a), b);
}

Term choose_by_bit(Run& run, Term bit, Term yes, Term no) {
  constexpr Interval kNear{-power_of_two(32), power_of_two(32)};
  Terms& terms = run.terms();
  // To start from a constant keeps the bounds of the result tight.
  if (yes.is_ground() && !no.is_ground())
    return choose_by_bit(run, terms.subtract(terms.integer(1), bit), no, yes);
  const Term change = terms.subtract(yes, no);
  if (change.is_ground()) return terms.combine(no, change->constant, bit);
  if (!kNear.contains(bounds(change))) throw WouldSplit{};
  return terms.add(no, Arithmetic(run).times_bit(bit, change));
}

std::optional<std::size_t> operand_to_split(Term argument) {
  const auto primitive = static_cast<core::Primitive>(argument[0]->constant);
  const auto spread = [&](std::size_t part) {
    return bounds(argument[part]).high - bounds(argument[part]).low;
  };
  const std::size_t part = (primitive == Multiply || primitive == BitAnd) && spread(1) < spread(2) ? 1 : 2;
  return spread(part) < kMostCases ? std::optional(part) : std::nullopt;
}

Term operate_by_cases(Run& run, Term argument) {
  TermList parts = argument->parts;
  const std::size_t part = operand_to_split(argument).value_or(0);
  parts[part] = Arithmetic(run).enumerate(parts[part]);
  return operate_on_integers(run, static_cast<core::Primitive>(argument[0]->constant),
                             std::span(parts).subspan(1));
}

}  // namespace authcheck::symbolic
