// Mathematical integers, wide enough for sums of OCaml's, and intervals of them.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>

#include "model/base/integer.h"
#include "model/base/source.h"

namespace authcheck::symbolic {

/// Symbolic reasoning has met one of its limits. It says nothing about the program, so nothing follows from
/// it.
class Stuck : public std::runtime_error {
 public:
  explicit Stuck(const std::string& cause, Place where = {}) : std::runtime_error(cause), place(where) {}
  Place place;
};

using Number = __int128;

constexpr Number power_of_two(int exponent) { return Number{1} << exponent; }

/// No string or list is longer. As the upper end of a length, it stands for "no bound".
inline constexpr Number kMaxLength = power_of_two(57);

inline Number plus(Number a, Number b) {
  Number sum = 0;
  if (__builtin_add_overflow(a, b, &sum)) throw Stuck("the integers grow too large to reason about");
  return sum;
}

inline Number times(Number a, Number b) {
  Number product = 0;
  if (__builtin_mul_overflow(a, b, &product)) throw Stuck("the integers grow too large to reason about");
  return product;
}

constexpr Number gcd(Number a, Number b) { return b == 0 ? (a < 0 ? -a : a) : gcd(b, a % b); }

/// Rounds down. The divisor is positive.
constexpr Number floor_divide(Number a, Number divisor) { return a / divisor - (a % divisor < 0 ? 1 : 0); }

/// From `low` to `high`, both included.
struct Interval {
  Number low = 0;
  Number high = -1;

  [[nodiscard]] bool empty() const { return low > high; }
  [[nodiscard]] bool is_point() const { return low == high; }
  [[nodiscard]] bool contains(Number n) const { return low <= n && n <= high; }
  [[nodiscard]] bool contains(Interval other) const {
    return other.empty() || (low <= other.low && other.high <= high);
  }
  [[nodiscard]] Interval meet(Interval other) const {
    return {std::max(low, other.low), std::min(high, other.high)};
  }
  [[nodiscard]] Interval join(Interval other) const {
    if (empty() || other.empty()) return empty() ? other : *this;
    return {std::min(low, other.low), std::max(high, other.high)};
  }
  bool operator==(const Interval&) const = default;
};

inline constexpr Interval kIntegers{integer::kMin, integer::kMax};
inline constexpr Interval kLengths{0, kMaxLength};
inline constexpr Interval kBytes{0, 255};

}  // namespace authcheck::symbolic
