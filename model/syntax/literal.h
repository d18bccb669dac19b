// Reads numbers, characters and strings. Each function starts at the literal's first byte.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "model/base/source.h"
#include "model/syntax/lexer.h"

namespace authcheck::syntax {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_lower(char c) { return (c >= 'a' && c <= 'z') || c == '_'; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_name_part(char c) { return is_lower(c) || is_upper(c) || is_digit(c) || c == '\''; }
constexpr bool is_one_of(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

/// From OCaml 5.3 on, a name may have the letters of Latin-9, in UTF-8. The size of the one that starts the
/// text, or 0. One that is written with a combining accent is not read, so a name has one spelling.
std::size_t accented_letter_size(std::string_view text);
bool is_capitalised(std::string_view name);

/// A position in a source.
struct Cursor {
  const Source* source = nullptr;
  std::size_t offset = 0;

  [[nodiscard]] std::string_view rest() const { return std::string_view(source->text).substr(offset); }
  [[nodiscard]] bool at_end() const { return offset >= source->text.size(); }
  /// A zero past the end.
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return offset + ahead < source->text.size() ? source->text[offset + ahead] : '\0';
  }
  bool accept(std::string_view text) {
    if (peek() != text[0] || !rest().starts_with(text)) return false;
    offset += text.size();
    return true;
  }
  template <class Predicate>
  std::string_view take_while(Predicate belongs) {
    const std::size_t begin = offset;
    while (!at_end() && belongs(peek())) ++offset;
    return since(begin);
  }
  std::string_view take_any(std::string_view set) {
    return take_while([set](char c) { return is_one_of(c, set); });
  }
  [[nodiscard]] std::string_view since(std::size_t begin) const {
    return std::string_view(source->text).substr(begin, offset - begin);
  }
  [[nodiscard]] Place place_since(std::size_t begin) const {
    return {source, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(offset)};
  }
  [[nodiscard]] Token token_since(std::size_t begin, Token::Kind kind, Constant constant = {}) const {
    return {kind, since(begin), place_since(begin), std::move(constant)};
  }
};

/// Inside a comment, an escape may stand for no byte at all.
enum class Escapes : std::uint8_t { Checked, Unchecked };

Token read_number(Cursor& cursor);
Token read_string(Cursor& cursor, Escapes escapes);

/// Nothing, and no move, if the quote is that of a type variable.
std::optional<Token> read_character(Cursor& cursor, Escapes escapes);

/// `{id|...|id}`. Nothing, and no move, if the brace opens something else.
std::optional<Token> read_quoted_string(Cursor& cursor);

inline bool is_number(const Constant& constant) {
  return constant.kind != Constant::Kind::Char && constant.kind != Constant::Kind::String;
}

/// The constant with the other sign, for a number.
Constant negated(Constant number);

}  // namespace authcheck::syntax
