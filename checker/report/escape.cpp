#include "checker/report/escape.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

bool is_continuation(unsigned char byte) { return std::countl_one(byte) == 1; }

/// Controls, marks that reorder text or break lines, and what is no character.
bool is_harmless(std::uint32_t code) {
  const auto within = [&](std::uint32_t low, std::uint32_t high) { return code >= low && code <= high; };
  return !(code < 0x20 || within(0x7F, 0x9F) || within(0x2028, 0x202E) || within(0x2066, 0x2069) ||
           within(0xD800, 0xDFFF) || within(0xFFFE, 0xFFFF) || code > 0x10FFFF);
}

/// Of the first character, or 0 if it must be escaped.
std::size_t harmless_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  const auto length = static_cast<std::size_t>(std::countl_one(first));
  if (length == 0) return is_harmless(first) ? 1 : 0;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  std::uint32_t code = first & (0x7FU >> length);
  for (const unsigned char byte : text.substr(1, length - 1)) {
    if (!is_continuation(byte)) return 0;
    code = code << 6U | (byte & 0x3FU);
  }
  const std::size_t shortest = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  return length == shortest && is_harmless(code) ? length : 0;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t length = harmless_length(text);
    if (length > 0) {
      shown += text.substr(0, length);
    } else {
      shown += text[0] == '\t' ? " " : "\\x" + hex(text.substr(0, 1));
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown;
}

std::string markup(std::string_view text) {
  std::string escaped;
  while (true) {
    const std::size_t end = text.find('\n');
    for (const char c : printable(text.substr(0, end))) {
      const bool special = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
      escaped += special ? "&#" + std::to_string(static_cast<int>(c)) + ";" : std::string{c};
    }
    if (end == std::string_view::npos) return escaped;
    escaped += '\n';
    text.remove_prefix(end + 1);
  }
}

std::size_t columns(std::string_view text) {
  return text.size() - std::ranges::count_if(text, is_continuation);
}

}  // namespace authcheck::checker
