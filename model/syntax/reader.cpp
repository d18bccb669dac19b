#include "model/syntax/reader.h"

#include <algorithm>
#include <string>

#include "model/syntax/parser.h"

namespace authcheck::syntax {
namespace {

std::string quoted(std::string_view text) { return "`" + std::string(text) + "`"; }

std::string describe(const Token& token) {
  if (token.kind == Token::Kind::End) return "the end of the text";
  if (token.constant.kind == Constant::Kind::String) return "a string";
  const bool is_label = token.kind == Token::Kind::Label || token.kind == Token::Kind::OptionalLabel;
  return (is_label ? "the label " : "") + quoted(token.text);
}

}  // namespace

Reader::Reader(const Source& source) : tokens_(tokenize(source)) {}

bool Reader::at_any(std::initializer_list<std::string_view> texts, std::size_t ahead) const {
  return std::ranges::any_of(texts, [&](std::string_view text) { return at(text, ahead); });
}

const Token& Reader::next() {
  const Token& token = peek();
  if (token.kind != Token::Kind::End) ++index_;
  return token;
}

bool Reader::accept(std::string_view text) {
  if (!at(text)) return false;
  next();
  return true;
}

bool Reader::accept(Token::Kind kind) {
  if (!at(kind)) return false;
  next();
  return true;
}

void Reader::expect(std::string_view text) {
  if (!accept(text)) fail(quoted(text));
}

void Reader::close(std::string_view text, const Token& opening) {
  if (accept(text)) return;
  fail(quoted(text) + " for the " + quoted(opening.text) + " on line " +
       std::to_string(locate(opening.place).line));
}

Name Reader::expect(Token::Kind kind, std::string_view what) {
  if (!at(kind)) fail(what);
  const Token& token = next();
  return {std::string(token.text), token.place};
}

void Reader::fail(std::string_view expected) const {
  throw InputError(peek().place,
                   "syntax error: expected " + std::string(expected) + ", found " + describe(peek()));
}

Place Reader::since(std::uint32_t mark) const {
  const std::uint32_t end = index_ == 0 ? mark : tokens_[index_ - 1].place.end;
  return {peek().place.source, mark, std::max(mark, end)};
}

void Reader::check_nesting() const {
  if (deepest_ > max_nesting) {
    throw InputError(peek().place,
                     "the code is nested more than " + std::to_string(max_nesting) + " levels deep");
  }
}

Reader::Subtree::Subtree(Reader& reader, int levels)
    : reader_(reader), outer_depth_(reader.depth_), outer_deepest_(reader.deepest_) {
  reader.depth_ += levels;
  reader.deepest_ = reader.depth_;
  reader.check_nesting();
}

Reader::Subtree::~Subtree() {
  reader_.depth_ = outer_depth_;
  reader_.deepest_ = std::max(reader_.deepest_, outer_deepest_);
}

void Reader::Subtree::deepen() {
  ++reader_.deepest_;
  reader_.check_nesting();
}

}  // namespace authcheck::syntax
