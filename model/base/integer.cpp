#include "model/base/integer.h"

namespace authcheck::integer {
namespace {

/// Too large for any base if `c` is no digit.
std::uint64_t digit(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  if (c >= 'a' && c <= 'f') return c - 'a' + 10;
  if (c >= 'A' && c <= 'F') return c - 'A' + 10;
  return 16;
}

std::optional<std::uint64_t> prefixed_base(std::string_view text) {
  if (text.size() < 2 || text[0] != '0') return std::nullopt;
  switch (text[1]) {
    case 'x':
    case 'X': return 16;
    case 'o':
    case 'O': return 8;
    case 'b':
    case 'B': return 2;
    case 'u':
    case 'U': return 10;
    default: return std::nullopt;
  }
}

}  // namespace

std::optional<std::int64_t> of_string(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const std::optional<std::uint64_t> prefix = prefixed_base(text);
  if (prefix) text.remove_prefix(2);
  if (text.empty() || text[0] == '_') return std::nullopt;

  // With a prefix, the digits may fill all 63 bits.
  const std::uint64_t most = prefix ? bits(-1) : bits(negative ? kMin : kMax);
  const std::uint64_t base = prefix.value_or(10);
  std::uint64_t magnitude = 0;
  for (const char c : text) {
    if (c == '_') continue;
    if (digit(c) >= base || magnitude > (most - digit(c)) / base) return std::nullopt;
    magnitude = magnitude * base + digit(c);
  }
  return wrap(negative ? 0 - magnitude : magnitude);
}

}  // namespace authcheck::integer
