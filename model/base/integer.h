// OCaml's integers: 63 bits, wrapping. Every operand here is in that range, and so is every result.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace authcheck::integer {

inline constexpr std::int64_t kMax = (std::int64_t{1} << 62) - 1;
inline constexpr std::int64_t kMin = -kMax - 1;

/// The integer with the low 63 of these bits.
constexpr std::int64_t wrap(std::uint64_t bits) { return static_cast<std::int64_t>(bits << 1U) >> 1; }

/// The 63 bits of `a`, read without a sign.
constexpr std::uint64_t bits(std::int64_t a) { return static_cast<std::uint64_t>(a) << 1U >> 1U; }

constexpr std::int64_t add(std::int64_t a, std::int64_t b) { return wrap(bits(a) + bits(b)); }
constexpr std::int64_t subtract(std::int64_t a, std::int64_t b) { return wrap(bits(a) - bits(b)); }
constexpr std::int64_t multiply(std::int64_t a, std::int64_t b) { return wrap(bits(a) * bits(b)); }

// The divisor is not 0.
constexpr std::int64_t divide(std::int64_t a, std::int64_t b) { return wrap(bits(a / b)); }
constexpr std::int64_t remainder(std::int64_t a, std::int64_t b) { return a % b; }

// The count is in 0..63.
constexpr std::int64_t shift_left(std::int64_t a, std::int64_t n) { return wrap(bits(a) << bits(n)); }
constexpr std::int64_t shift_right(std::int64_t a, std::int64_t n) { return wrap(bits(a) >> bits(n)); }
constexpr std::int64_t shift_right_signed(std::int64_t a, std::int64_t n) { return a >> n; }

/// `int_of_string_opt`: a sign, a prefix `0x`, `0o`, `0b` or `0u`, and digits with underscores among them.
std::optional<std::int64_t> of_string(std::string_view text);

}  // namespace authcheck::integer
