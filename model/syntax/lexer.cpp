#include "model/syntax/lexer.h"

#include <algorithm>
#include <array>
#include <string>

#include "model/base/sha256.h"
#include "model/syntax/literal.h"

namespace authcheck::syntax {
namespace {

using Kind = Token::Kind;

/// Some 50,000 lines. Time and memory go by tokens, so this bounds them where a limit in bytes would not.
constexpr std::size_t kMostTokens = 700'000;

constexpr auto kReservedWords = std::to_array<std::string_view>(
    {"_",       "and",    "as",      "assert",    "begin",    "class",       "constraint", "do",   "done",
     "downto",  "else",   "end",     "exception", "external", "false",       "for",        "fun",  "function",
     "functor", "if",     "in",      "include",   "inherit",  "initializer", "lazy",       "let",  "match",
     "method",  "module", "mutable", "new",       "nonrec",   "object",      "of",         "open", "private",
     "rec",     "sig",    "struct",  "then",      "to",       "true",        "try",        "type", "val",
     "virtual", "when",   "while",   "with"});
constexpr auto kInfixWords =
    std::to_array<std::string_view>({"asr", "land", "lor", "lsl", "lsr", "lxor", "mod", "or"});

/// Each comes before its own prefixes.
constexpr auto kPunctuation = std::to_array<std::string_view>(
    {"[@@@", "[@@", "[@", "[%%", "[%", "[|", "[<", "[>", "[", "]", "|]", "{<", "{", ">}", "}",
     "(",    ")",   "::", ":>",  ":",  ";;", ";",  "..", ".", ",", "`",  "'",  "#", "~",  "?"});

constexpr std::string_view kSymbols = "!$%&*+-./:<=>?@^|~";
constexpr std::string_view kSymbolsAndHash = "!$%&*+-./:<=>?@^|~#";
constexpr std::string_view kSymbolsAfterDot = "!$%&*+-/:=>?@^|";
constexpr std::string_view kSymbolsAfterLet = "$&*+-/<=>@^|";

Kind word_kind(std::string_view word) {
  if (is_capitalised(word)) return Kind::Upper;
  if (word.size() == 1) return word == "_" ? Kind::Keyword : Kind::Lower;
  if (std::ranges::binary_search(kReservedWords, word)) return Kind::Keyword;
  return std::ranges::binary_search(kInfixWords, word) ? Kind::Infix : Kind::Lower;
}

/// Literals and names are read inside a comment too, so that `"*)"` does not close it.
void skip_comment_part(Cursor& cursor) {
  const char c = cursor.peek();
  if (c == '"') {
    read_string(cursor, Escapes::Unchecked);
  } else if (is_lower(c) || is_upper(c)) {
    cursor.take_while(is_name_part);
  } else if (c == '\'') {
    if (!cursor.accept("''") && !read_character(cursor, Escapes::Unchecked)) ++cursor.offset;
  } else if (c != '{' || !read_quoted_string(cursor)) {
    ++cursor.offset;
  }
}

bool skip_comment(Cursor& cursor) {
  if (!cursor.accept("(*")) return false;
  const Place opening = cursor.place_since(cursor.offset - 2);
  for (std::size_t depth = 1; depth > 0;) {
    if (cursor.at_end()) throw InputError(opening, "this comment is never closed");
    if (cursor.accept("(*")) {
      ++depth;
    } else if (cursor.accept("*)")) {
      --depth;
    } else {
      skip_comment_part(cursor);
    }
  }
  return true;
}

/// `# 12 "lexer.mll"`, as generators write. Places stay those of the file that is read.
bool skip_line_directive(Cursor& cursor) {
  Cursor ahead = cursor;
  if (!ahead.accept("#") || (cursor.offset > 0 && cursor.source->text[cursor.offset - 1] != '\n'))
    return false;
  ahead.take_any(" \t");
  if (ahead.take_while(is_digit).empty()) return false;
  ahead.take_any(" \t");
  if (!ahead.accept("\"")) return false;
  ahead.take_while([](char c) { return !is_one_of(c, "\r\n"); });
  cursor = ahead;
  return true;
}

void skip_blanks(Cursor& cursor) {
  do {
    cursor.take_any(" \t\f\r\n");
  } while (skip_comment(cursor) || skip_line_directive(cursor));
}

bool at_word(const Cursor& cursor) {
  return is_lower(cursor.peek()) || is_upper(cursor.peek()) || accented_letter_size(cursor.rest()) != 0;
}

bool at_lower_word(const Cursor& cursor) { return at_word(cursor) && !is_capitalised(cursor.rest()); }

std::string_view take_word(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  for (std::size_t letter = 1; letter != 0; cursor.offset += letter) {
    cursor.take_while(is_name_part);
    letter = accented_letter_size(cursor.rest());
  }
  return cursor.since(begin);
}

Token read_word(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  const std::string_view word = take_word(cursor);
  if ((word == "let" || word == "and") && is_one_of(cursor.peek(), kSymbolsAfterLet)) {
    ++cursor.offset;
    cursor.take_any(kSymbolsAfterDot);
    return cursor.token_since(begin, word == "let" ? Kind::LetOperator : Kind::AndOperator);
  }
  return cursor.token_since(begin, word_kind(word));
}

/// From OCaml 5.2 on, `\#name` is that name even if it is a keyword.
std::optional<Token> read_raw_word(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  if (!cursor.rest().starts_with("\\#") || !at_lower_word({cursor.source, begin + 2})) return std::nullopt;
  cursor.offset += 2;
  const std::string_view name = take_word(cursor);
  return Token{Kind::Lower, name, cursor.place_since(begin)};
}

std::optional<Token> read_label(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  Cursor ahead{cursor.source, begin + 1};
  const bool is_raw = ahead.accept("\\#");
  if (!at_lower_word(ahead)) return std::nullopt;
  const std::string_view name = take_word(ahead);
  if (!ahead.accept(":")) return std::nullopt;
  if (!is_raw && name != "_" && word_kind(name) != Kind::Lower) {
    throw InputError(ahead.place_since(begin),
                     "`" + std::string(name) + "` is a keyword, and cannot be a label");
  }
  const Kind kind = cursor.peek() == '~' ? Kind::Label : Kind::OptionalLabel;
  cursor = ahead;
  return Token{kind, name, cursor.place_since(begin)};
}

std::optional<Token> read_operator(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  const char first = cursor.peek();
  const auto run = [&](Kind kind, std::string_view symbols) {
    ++cursor.offset;
    cursor.take_any(symbols);
    return cursor.token_since(begin, kind);
  };
  if (cursor.accept(":=")) return cursor.token_since(begin, Kind::Infix);
  if (first == '.' && is_one_of(cursor.peek(1), kSymbolsAfterDot)) return run(Kind::DotOperator, kSymbols);
  if (first == '!' || (is_one_of(first, "~?#") && is_one_of(cursor.peek(1), kSymbolsAndHash))) {
    Token token = run(first == '#' ? Kind::HashOperator : Kind::Prefix, kSymbolsAndHash);
    if (token.text == "!=") token.kind = Kind::Infix;
    return token;
  }
  if (!is_one_of(first, "=<>|&$@^+-*/%") || cursor.rest().starts_with("|]") ||
      cursor.rest().starts_with(">}")) {
    return std::nullopt;
  }
  Token token = run(Kind::Infix, kSymbols);
  if (token.text == "|" || token.text == "->" || token.text == "<-") token.kind = Kind::Keyword;
  return token;
}

Token read_punctuation(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  for (const std::string_view text : kPunctuation) {
    if (cursor.accept(text)) return cursor.token_since(begin, Kind::Keyword);
  }
  ++cursor.offset;
  throw InputError(cursor.place_since(begin),
                   "the byte 0x" + hex(cursor.since(begin)) + " may stand only in a string or a comment");
}

Token read_token(Cursor& cursor) {
  const char first = cursor.peek();
  if (at_word(cursor)) return read_word(cursor);
  if (is_digit(first)) return read_number(cursor);
  if (first == '"') return read_string(cursor, Escapes::Checked);
  std::optional<Token> token;
  if (first == '\'') token = read_character(cursor, Escapes::Checked);
  if (first == '\\') token = read_raw_word(cursor);
  if (first == '{') token = read_quoted_string(cursor);
  if (first == '~' || first == '?') token = read_label(cursor);
  if (!token) token = read_operator(cursor);
  return token ? std::move(*token) : read_punctuation(cursor);
}

}  // namespace

std::vector<Token> tokenize(const Source& source) {
  return tokenize(Place{&source, 0, static_cast<std::uint32_t>(source.text.size())});
}

std::vector<Token> tokenize(Place place) {
  Cursor cursor{place.source, place.begin};
  if (place.begin == 0) cursor.accept("\xEF\xBB\xBF");
  std::vector<Token> tokens;
  for (skip_blanks(cursor); cursor.offset < place.end; skip_blanks(cursor)) {
    tokens.push_back(read_token(cursor));
    if (tokens.size() > kMostTokens) {
      throw InputError(tokens.back().place,
                       "the text has more than the limit of " + std::to_string(kMostTokens) + " tokens");
    }
  }
  // An error at the end is best shown just after the last token.
  const std::uint32_t end = tokens.empty() ? 0 : tokens.back().place.end;
  tokens.push_back({Kind::End, "", {place.source, end, end}});
  return tokens;
}

}  // namespace authcheck::syntax
