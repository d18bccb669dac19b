// The parser's position among the tokens, its errors, and its count of how deep the tree has grown.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <vector>

#include "model/syntax/lexer.h"

namespace authcheck::syntax {

class Reader {
 public:
  explicit Reader(const Source& source);

  /// End, past the last token.
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return index_ + ahead < tokens_.size() ? tokens_[index_ + ahead] : tokens_.back();
  }
  [[nodiscard]] bool at(Token::Kind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  /// Whether a keyword, a punctuation mark or an operator is next.
  [[nodiscard]] bool at(std::string_view text, std::size_t ahead = 0) const {
    using enum Token::Kind;
    const Token& token = peek(ahead);
    return token.text == text && (token.kind == Keyword || token.kind == Infix || token.kind == Prefix);
  }
  [[nodiscard]] bool at_any(std::initializer_list<std::string_view> texts, std::size_t ahead = 0) const;

  const Token& next();
  bool accept(std::string_view text);
  bool accept(Token::Kind kind);
  void expect(std::string_view text);
  /// Like `expect`, with a message that names the opening token as well.
  void close(std::string_view text, const Token& opening);
  Name expect(Token::Kind kind, std::string_view what);
  [[noreturn]] void fail(std::string_view expected) const;

  /// Where the next token starts.
  [[nodiscard]] std::uint32_t mark() const { return peek().place.begin; }
  /// From a mark to the end of the last token that was read.
  [[nodiscard]] Place since(std::uint32_t mark) const;

  /// Stands for a subtree while it is being read, and refuses one that goes past `max_nesting`.
  class Subtree {
   public:
    /// `levels` is 0 for a subtree that may turn out to be its own only child.
    explicit Subtree(Reader& reader, int levels = 1);
    Subtree(const Subtree&) = delete;
    Subtree& operator=(const Subtree&) = delete;
    ~Subtree();

    /// All that was read so far becomes the child of a new node, as in `a + b + c`.
    void deepen();

   private:
    Reader& reader_;
    int outer_depth_;
    int outer_deepest_;
  };

 private:
  void check_nesting() const;

  std::vector<Token> tokens_;
  std::size_t index_ = 0;
  int depth_ = 0;    ///< Of the innermost open subtree's root.
  int deepest_ = 0;  ///< Of its lowest node so far.
};

}  // namespace authcheck::syntax
