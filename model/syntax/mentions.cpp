#include "model/syntax/mentions.h"

#include <fmt/format.h>

#include <span>

#include "model/syntax/lexer.h"

namespace authcheck::syntax {
namespace {

/// Of a longer path, the module at this depth is mentioned whole.
constexpr std::size_t kLongestPath = 16;

/// The tokens end with End.
std::string members_after(std::span<const Token> tokens) {
  std::string members;
  for (std::size_t i = 0; i < 2 * kLongestPath && tokens[i].kind == Token::Kind::Upper; i += 2) {
    if (tokens[i + 1].text != ".") break;
    const Token& member = tokens[i + 2];
    if (member.kind == Token::Kind::Upper || member.kind == Token::Kind::Lower)
      members += fmt::format(".{}", member.text);
  }
  return members;
}

void add_implied(const Token& token, const Token& next, std::vector<Mention>& found) {
  if (token.text.starts_with('-') || token.text.starts_with('+'))
    found.push_back({fmt::format("~{}", token.text)});
  if (token.kind == Token::Kind::DotOperator) {
    for (const char* brackets : {"()", "[]", "{}", "(;..)", "[;..]", "{;..}"}) {
      for (const char* arrow : {"", "<-"})
        found.push_back({fmt::format("{}{}{}", token.text, brackets, arrow)});
    }
  }
  if (token.text != ".") return;
  for (const char* access : {".get", ".set"}) {
    if (next.text == "(") found.push_back({"Array", access});
    if (next.text == "[") found.push_back({"String", access});
  }
  if (next.text == "{") found.push_back({"Bigarray"});
}

}  // namespace

std::vector<Mention> mentions(Place place) {
  if (place.source == nullptr) return {};
  const std::vector<Token> tokens = tokenize(place);
  std::vector<Mention> found;
  for (std::size_t i = 0; tokens[i].kind != Token::Kind::End; ++i) {
    if (tokens[i].kind == Token::Kind::Literal) continue;
    found.push_back({std::string(tokens[i].text), members_after(std::span(tokens).subspan(i))});
    add_implied(tokens[i], tokens[i + 1], found);
  }
  return found;
}

}  // namespace authcheck::syntax
