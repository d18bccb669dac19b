#include "model/syntax/mentions.h"

#include <fmt/format.h>

#include <set>

#include "model/syntax/lexer.h"
#include "model/syntax/preprocessors.h"

namespace authcheck::syntax {
namespace {

class MentionScanner {
 public:
  explicit MentionScanner(Place place) : tokens_(tokenize(place)) {}

  Mentions run() {
    for (; token(0).kind != Token::Kind::End; ++at_) {
      if (token(0).kind == Token::Kind::Literal) continue;
      note_form();
      add_implied();
      if (at_binder()) {
        local_.insert(token(0).text);
      } else if (!at_member_or_tag()) {
        found_.names.push_back(path());
      } else if (at_punned_field()) {
        imply(std::string(token(0).text));
      }
    }
    for (Mention& mention : found_.names) mention.is_local = local_.contains(mention.name);
    if (found_.is_expanded) add_derived();
    return std::move(found_);
  }

 private:
  /// End, outside the text.
  [[nodiscard]] const Token& token(std::ptrdiff_t offset) const {
    const std::ptrdiff_t index = at_ + offset;
    return index >= 0 && index < std::ssize(tokens_) ? tokens_[index] : tokens_.back();
  }

  [[nodiscard]] bool is(std::ptrdiff_t offset, std::string_view text) const {
    return token(offset).text == text;
  }

  [[nodiscard]] bool is_name(std::ptrdiff_t offset) const {
    return token(offset).kind == Token::Kind::Upper || token(offset).kind == Token::Kind::Lower;
  }

  [[nodiscard]] bool at_member_or_tag() const { return is_name(0) && (is(-1, ".") || is(-1, "`")); }

  /// `{ M.x }` stands for `{ M.x = x }`.
  [[nodiscard]] bool at_punned_field() const {
    if (token(0).kind != Token::Kind::Lower || !(is(1, "}") || is(1, ";") || is(1, ":") || is(1, ":>")))
      return false;
    std::ptrdiff_t first = 0;
    while (is(first - 1, ".") && token(first - 2).kind == Token::Kind::Upper) first -= 2;
    return is(first - 1, "{") || is(first - 1, ";") || is(first - 1, "with");
  }

  [[nodiscard]] bool at_binder() const {
    if (token(0).kind != Token::Kind::Upper || is(1, ".")) return false;
    // The text of `(module M)` starts inside its parentheses.
    return (is(-1, "module") && at_ > 1 && !is(-2, "(")) || is(-1, "rec") || is(-1, "exception") ||
           is(-1, "type");
  }

  [[nodiscard]] Mention path() const {
    Mention mention{.name = std::string(token(0).text), .place = token(0).place};
    std::ptrdiff_t last = 0;
    for (; token(last).kind == Token::Kind::Upper && is(last + 1, ".") && is_name(last + 2); last += 2)
      mention.members.push_back(token(last + 2).text);
    mention.place.end = token(last).place.end;
    const bool follows_open = is(-1, "open") || (is(-1, "!") && is(-2, "open"));
    mention.is_opened =
        token(last).kind == Token::Kind::Upper && (is(last + 1, ".") || (follows_open && !is(last + 1, "(")));
    return mention;
  }

  void note_form() {
    found_.has_modules |= is(0, "module") || is(0, "include") || is(0, "open");
    found_.has_classes |= is(0, "new") || is(0, "inherit") || is(0, "class");
    found_.has_external |= is(0, "external");
    const bool is_extension = is(0, "[%") || is(0, "[%%") || token(0).kind == Token::Kind::Extension ||
                              token(0).kind == Token::Kind::ItemExtension ||
                              (is(0, "%") && token(-1).kind == Token::Kind::Keyword && !is(-1, ")"));
    const bool is_test = is_extension && is_inline_test(token(1).text);
    found_.has_extension |= is_extension && !is_test;
    // `let%test` only wraps its body, but `[%test_eq: t]` derives a comparison.
    found_.is_expanded |= (is_extension && !(is_test && is(0, "%"))) || is(0, "deriving");
  }

  void imply(std::string name, std::vector<std::string_view> members = {}) {
    found_.names.push_back({std::move(name), std::move(members), token(0).place});
  }

  void add_implied() {
    const std::string_view text = token(0).text;
    if (text.starts_with('-') || text.starts_with('+')) imply(fmt::format("~{}", text));
    if (token(0).kind == Token::Kind::DotOperator) {
      for (const char* brackets : {"()", "[]", "{}", "(;..)", "[;..]", "{;..}"}) {
        for (const char* arrow : {"", "<-"}) imply(fmt::format("{}{}{}", text, brackets, arrow));
      }
    }
    if (text != ".") return;
    for (const char* access : {"get", "set"}) {
      if (is(1, "(")) imply("Array", {access});
      if (is(1, "[")) imply("String", {access});
    }
    if (is(1, "{")) imply("Bigarray");
  }

  /// Any lower-case name may be that of a type.
  void add_derived() {
    std::set<std::string_view> seen;
    for (at_ = 0; token(0).kind != Token::Kind::End; ++at_) {
      if (token(0).kind != Token::Kind::Lower || !seen.insert(token(0).text).second) continue;
      for (std::string& name : derivable_values(token(0).text)) imply(std::move(name));
    }
  }

  std::vector<Token> tokens_;
  std::ptrdiff_t at_ = 0;
  std::set<std::string_view> local_;
  Mentions found_;
};

}  // namespace

Mentions mentions(Place place) { return place.source == nullptr ? Mentions() : MentionScanner(place).run(); }

}  // namespace authcheck::syntax
