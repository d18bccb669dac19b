// Arithmetic as bit-vectors. Each term gets a width that holds all of its values, so none overflows.
#include <fmt/format.h>

#include <algorithm>

#include "checker/trusted/smt/encoding.h"

namespace authcheck::checker {

using namespace logic;

namespace {

constexpr unsigned kWord = 63;
constexpr unsigned kWidest = 1024;

unsigned width(const z3::expr& integer) { return integer.get_sort().bv_size(); }

z3::expr widened(const z3::expr& integer, unsigned wanted) {
  if (wanted > kWidest) throw Malformed("an integer is too wide");
  return wanted == width(integer) ? integer : z3::sext(integer, wanted - width(integer));
}

class BitEncoder {
 public:
  explicit BitEncoder(z3::context& context) : z3_(context) {}

  z3::expr encode(Term term) {
    if (const auto known = done_.find(term); known != done_.end()) return known->second;
    if (term->sort != Sort::Int && (term->sort != Sort::Bool || term.is(Op::Variable)))
      throw Malformed("a formula is not about integers");
    return done_.emplace(term, convert(term)).first->second;
  }

 private:
  /// Both at one width, with `room` bits to spare.
  std::pair<z3::expr, z3::expr> aligned(const z3::expr& a, const z3::expr& b, unsigned room = 0) {
    if (a.is_bool()) return {a, b};
    const unsigned common = std::max(width(a), width(b)) + room;
    return {widened(a, common), widened(b, common)};
  }

  z3::expr product(const z3::expr& a, const z3::expr& b) {
    const auto [x, y] = aligned(a, b, std::min(width(a), width(b)));
    return x * y;
  }

  z3::expr convert(Term term) {
    if (term.is(Op::Boolean)) return z3_.bool_val(term.is_true());
    if (term.is(Op::Variable)) return z3_.bv_const(fmt::format("x{}", variables_++).c_str(), kWord);
    if (term.is(Op::Integer)) {
      unsigned size = 2;
      for (Number rest = term->number < 0 ? ~term->number : term->number; rest > 1; rest /= 2) ++size;
      return z3_.bv_val(fmt::format("{}", term->number).c_str(), size);
    }
    if (term.is(Op::Sum)) {
      z3::expr sum = encode(term[0]);
      for (std::size_t i = 1; i < term->args.size(); i += 2) {
        const auto [x, y] = aligned(sum, product(encode(term[i]), encode(term[i + 1])), 1);
        sum = x + y;
      }
      return sum;
    }
    if (term->args.empty()) throw Malformed("a formula is not about integers");
    if (term.is(Op::Times) || term.is(Op::Quotient) || term.is(Op::Power)) return scaled(term);
    const auto [a, b] = aligned(encode(term[term.is(Op::If) ? 1 : 0]), encode(term->args.back()));
    switch (term->op) {
      case Op::If: return z3::ite(encode(term[0]), a, b);
      case Op::Equal: return a == b;
      case Op::AtMost: return a <= b;
      case Op::Wrap: return width(a) > kWord ? a.extract(kWord - 1, 0) : a;
      case Op::BitAnd: return a & b;
      case Op::BitOr: return a | b;
      case Op::BitXor: return a ^ b;
      default: throw Malformed("a formula is not about integers");
    }
  }

  /// A product with a power of two, or a quotient by one, is a shift.
  z3::expr scaled(Term term) {
    constexpr unsigned kCountBits = 6;
    const auto count = [&](Term power, unsigned size) {
      const z3::expr exponent = encode(power[0]);
      return z3::zext(widened(exponent, width(exponent) + kCountBits).extract(kCountBits - 1, 0),
                      size - kCountBits);
    };
    if (term.is(Op::Power)) return z3::shl(z3_.bv_val(1, kWord + 2), count(term, kWord + 2));
    const z3::expr a = encode(term[0]);
    if (term[1].is(Op::Power)) {
      const unsigned size = width(a) + (term.is(Op::Times) ? kWord : kCountBits);
      return term.is(Op::Times) ? z3::shl(widened(a, size), count(term[1], size))
                                : z3::ashr(widened(a, size), count(term[1], size));
    }
    if (term.is(Op::Times)) return product(a, encode(term[1]));
    if (!term[1].is(Op::Integer) || term[1]->number <= 0) throw Malformed("a divisor may not be positive");
    const auto [x, y] = aligned(a, encode(term[1]), 1);
    const bool is_power = (term[1]->number & (term[1]->number - 1)) == 0;
    return is_power ? z3::ashr(x, z3_.bv_val(width(encode(term[1])) - 2, width(x)))
                    : (x - z3::smod(x, y)) / y;
  }

  z3::context& z3_;
  TermMap<z3::expr> done_;
  std::size_t variables_ = 0;
};

}  // namespace

z3::expr_vector encode_over_bits(z3::context& context, Args facts) {
  BitEncoder encoder(context);
  z3::expr_vector all(context);
  for (const Term fact : facts) all.push_back(encoder.encode(fact));
  return all;
}

}  // namespace authcheck::checker
