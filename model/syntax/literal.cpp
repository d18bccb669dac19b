#include "model/syntax/literal.h"

#include <charconv>
#include <string>

namespace authcheck::syntax {
namespace {

constexpr std::string_view kAccentedCapitals = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖØÙÚÛÜÝÞŒŠŸŽẞ";
constexpr std::string_view kAccentedSmall = "àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþœšÿžß";

bool is_past_ascii(char c) { return static_cast<unsigned char>(c) >= 0x80; }

/// The first byte of a character in UTF-8 is never a later one of another.
std::size_t size_of_letter_in(std::string_view letters, std::string_view text) {
  if (text.empty() || static_cast<unsigned char>(text[0]) < 0xC0) return 0;
  const std::size_t size = text[0] == '\xE1' ? 3 : 2;
  return text.size() >= size && letters.find(text.substr(0, size)) != std::string_view::npos ? size : 0;
}

constexpr std::string_view kDecimal = "0123456789_";
constexpr std::string_view kHexadecimal = "0123456789abcdefABCDEF_";

struct Radix {
  int base = 10;
  std::string_view digits = kDecimal;
};

Radix read_radix(Cursor& cursor) {
  if (cursor.peek() != '0' || cursor.peek(2) == '_') return {};
  Radix radix;
  if (is_one_of(cursor.peek(1), "xX")) radix = {16, kHexadecimal};
  if (is_one_of(cursor.peek(1), "oO")) radix = {8, "01234567_"};
  if (is_one_of(cursor.peek(1), "bB")) radix = {2, "01_"};
  if (radix.base == 10 || !is_one_of(cursor.peek(2), radix.digits)) return {};
  cursor.offset += 2;
  return radix;
}

/// Whether there is a fraction or an exponent.
bool read_float_tail(Cursor& cursor, const Radix& radix) {
  if (radix.base < 10) return false;
  const std::size_t begin = cursor.offset;
  if (cursor.accept(".")) cursor.take_any(radix.digits);
  const std::size_t sign = is_one_of(cursor.peek(1), "+-") ? 1 : 0;
  if (is_one_of(cursor.peek(), radix.base == 10 ? "eE" : "pP") && is_digit(cursor.peek(1 + sign))) {
    cursor.offset += 1 + sign;
    cursor.take_any(kDecimal);
  }
  return cursor.offset != begin;
}

unsigned width(Constant::Kind kind) {
  if (kind == Constant::Kind::Int) return 63;
  return kind == Constant::Kind::Int32 ? 32 : 64;
}

std::int64_t wrap(std::uint64_t bits, Constant::Kind kind) {
  const unsigned unused = 64 - width(kind);
  return static_cast<std::int64_t>(bits << unused) >> unused;
}

std::optional<std::uint64_t> value_of(std::string_view digits, int base) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, base);
  if (error != std::errc() || end != digits.end()) return std::nullopt;
  return value;
}

/// As in OCaml, a decimal may reach the magnitude of the least integer, and another base may fill every bit.
Constant integer(std::string digits, int base, Constant::Kind kind, const Place& place) {
  std::erase(digits, '_');
  const std::uint64_t half = std::uint64_t{1} << (width(kind) - 1);
  const std::optional<std::uint64_t> magnitude = value_of(digits, base);
  if (!magnitude || *magnitude > (base == 10 ? half : half - 1 + half)) {
    throw InputError(place, "this integer does not fit in " + std::to_string(width(kind)) + " bits");
  }
  return {kind, wrap(*magnitude, kind)};
}

std::optional<Constant::Kind> integer_kind(std::string_view suffix) {
  if (suffix.empty()) return Constant::Kind::Int;
  if (suffix == "l") return Constant::Kind::Int32;
  if (suffix == "L") return Constant::Kind::Int64;
  if (suffix == "n") return Constant::Kind::NativeInt;
  return std::nullopt;
}

bool accept_newline(Cursor& cursor) {
  Cursor ahead = cursor;
  ahead.take_any("\r");
  if (!ahead.accept("\n")) return false;
  cursor = ahead;
  return true;
}

/// The escapes that characters and strings share. Nothing, and no move, for any other.
std::optional<char> read_escape(Cursor& cursor, Escapes escapes) {
  constexpr std::string_view kLetters = "\\'\"ntbr ";
  constexpr std::string_view kBytes = "\\'\"\n\t\b\r ";
  const std::size_t begin = cursor.offset;
  const char letter = cursor.peek(1);
  if (is_one_of(letter, kLetters)) {
    cursor.offset += 2;
    return kBytes[kLetters.find(letter)];
  }
  const int base = letter == 'x' ? 16 : letter == 'o' ? 8 : 10;
  const std::size_t prefix = base == 10 ? 1 : 2;
  const std::size_t length = base == 8 ? 5 : 4;
  if (cursor.rest().size() < length) return std::nullopt;
  const std::optional<std::uint64_t> code = value_of(cursor.rest().substr(prefix, length - prefix), base);
  if (!code) return std::nullopt;
  cursor.offset += length;
  if (*code > 255 && escapes == Escapes::Checked) {
    throw InputError(cursor.place_since(begin), "this escape is not a byte: the largest is 255");
  }
  return static_cast<char>(*code);
}

std::string utf8(std::uint64_t code) {
  if (code < 0x80) return {static_cast<char>(code)};
  const unsigned tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  std::string bytes{static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)))};
  for (unsigned i = tail; i-- > 0;) bytes += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
  return bytes;
}

/// `\u{1F333}`
std::optional<std::string> read_unicode_escape(Cursor& cursor) {
  Cursor ahead = cursor;
  if (!ahead.accept("\\u{")) return std::nullopt;
  const std::string_view digits = ahead.take_any("0123456789abcdefABCDEF");
  if (digits.empty() || !ahead.accept("}")) return std::nullopt;
  const std::optional<std::uint64_t> code = value_of(digits, 16);
  if (digits.size() > 6 || !code || *code > 0x10FFFF || (*code >= 0xD800 && *code < 0xE000)) {
    throw InputError(ahead.place_since(cursor.offset), "this escape is not a Unicode scalar value");
  }
  cursor = ahead;
  return utf8(*code);
}

std::string read_string_escape(Cursor& cursor, Escapes escapes) {
  if (const std::optional<char> byte = read_escape(cursor, escapes)) return {*byte};
  if (escapes == Escapes::Checked) {
    if (std::optional<std::string> bytes = read_unicode_escape(cursor)) return *bytes;
  }
  ++cursor.offset;
  // OCaml only warns of an escape that it does not know, and keeps the backslash.
  if (!accept_newline(cursor)) return "\\";
  cursor.take_any(" \t");
  return "";
}

}  // namespace

Token read_number(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  const Radix radix = read_radix(cursor);
  const std::string_view digits = cursor.take_any(radix.digits);
  const bool is_float = read_float_tail(cursor, radix);
  const std::string_view suffix = cursor.take_while(is_name_part);
  const Place place = cursor.place_since(begin);
  if (is_float && suffix.empty()) {
    return cursor.token_since(begin, Token::Kind::Literal,
                              {Constant::Kind::Float, 0, std::string(cursor.since(begin))});
  }
  if (const std::optional<Constant::Kind> kind = integer_kind(suffix); kind && !is_float) {
    return cursor.token_since(begin, Token::Kind::Literal,
                              integer(std::string(digits), radix.base, *kind, place));
  }
  if (suffix.size() > 1 || is_one_of(suffix[0], kHexadecimal) || suffix[0] == '\'') {
    throw InputError(place, "this is not a number");
  }
  return cursor.token_since(begin, Token::Kind::CustomLiteral);
}

Token read_string(Cursor& cursor, Escapes escapes) {
  const std::size_t begin = cursor.offset++;
  const Place opening = cursor.place_since(begin);
  std::string bytes;
  while (!cursor.accept("\"")) {
    if (cursor.at_end()) {
      throw InputError(opening, escapes == Escapes::Checked ? "this string is never closed"
                                                            : "this string inside a comment is never closed");
    }
    if (cursor.peek() == '\\') {
      bytes += read_string_escape(cursor, escapes);
    } else {
      bytes += cursor.take_while([](char c) { return c != '"' && c != '\\'; });
    }
  }
  return cursor.token_since(begin, Token::Kind::Literal, {Constant::Kind::String, 0, std::move(bytes)});
}

std::optional<Token> read_character(Cursor& cursor, Escapes escapes) {
  const std::size_t begin = cursor.offset;
  Cursor ahead{cursor.source, begin + 1};
  const bool escaped = ahead.peek() == '\\';
  std::optional<char> byte;
  if (escaped) {
    byte = read_escape(ahead, escapes);
  } else if (accept_newline(ahead)) {
    byte = '\n';
  } else if (!ahead.at_end() && !is_one_of(ahead.peek(), "'\r")) {
    byte = ahead.peek();
    ++ahead.offset;
  }
  if (byte && ahead.accept("'")) {
    cursor = ahead;
    return cursor.token_since(begin, Token::Kind::Literal,
                              {Constant::Kind::Char, static_cast<unsigned char>(*byte)});
  }
  if (escaped && escapes == Escapes::Checked) {
    throw InputError(ahead.place_since(begin), "this character has an invalid escape");
  }
  return std::nullopt;
}

std::optional<Token> read_quoted_string(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  Cursor ahead{cursor.source, begin + 1};
  Token::Kind kind = Token::Kind::Literal;
  if (ahead.accept("%")) {
    kind = ahead.accept("%") ? Token::Kind::ItemExtension : Token::Kind::Extension;
    if (ahead.take_while([](char c) { return is_name_part(c) || c == '.'; }).empty()) return std::nullopt;
    ahead.take_any(" \t\f");
  }
  const std::string_view delimiter = ahead.take_while([](char c) { return is_lower(c) || is_past_ascii(c); });
  if (!ahead.accept("|")) return std::nullopt;
  // Inside a comment, only OCaml 5.3 would take it for a string.
  if (std::ranges::any_of(delimiter, is_past_ascii))
    throw InputError(ahead.place_since(begin), "the delimiter of a quoted string must be in ASCII");
  const std::string closing = "|" + std::string(delimiter) + "}";
  const std::size_t length = ahead.rest().find(closing);
  if (length == std::string_view::npos) {
    throw InputError(ahead.place_since(begin), "this string is never closed by `" + closing + "`");
  }
  cursor.offset = ahead.offset + length + closing.size();
  return cursor.token_since(begin, kind,
                            {Constant::Kind::String, 0, std::string(ahead.rest().substr(0, length))});
}

std::size_t accented_letter_size(std::string_view text) {
  return size_of_letter_in(kAccentedCapitals, text) + size_of_letter_in(kAccentedSmall, text);
}

bool is_capitalised(std::string_view name) {
  return !name.empty() && (is_upper(name[0]) || size_of_letter_in(kAccentedCapitals, name) != 0);
}

Constant negated(Constant number) {
  if (number.kind == Constant::Kind::Float) {
    number.text = number.text.starts_with('-') ? number.text.substr(1) : "-" + number.text;
  } else {
    number.number = wrap(0 - static_cast<std::uint64_t>(number.number), number.kind);
  }
  return number;
}

}  // namespace authcheck::syntax
