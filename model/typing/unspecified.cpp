#include "model/typing/unspecified.h"

#include <algorithm>

#include "model/syntax/lexer.h"

namespace authcheck::typing {
namespace {

constexpr Release kNormalisesLineEnds{5, 2};

/// Reads the literal again, with one return less before each line feed of its text. An escape is left alone.
std::string with_line_feeds(std::string_view written) {
  Source source;
  for (std::size_t i = 0; i < written.size(); ++i) {
    if (written.substr(i, 2) != "\r\n") source.text += written[i];
  }
  const std::vector<syntax::Token> tokens = syntax::tokenize(source);
  return std::ranges::find(tokens, syntax::Token::Kind::Literal, &syntax::Token::kind)->constant.text;
}

}  // namespace

tree::ExprPtr unspecified(std::string_view what, Place place) {
  return tree::make(
      tree::Operate{core::Primitive::Unspecified, {tree::make(core::String{std::string(what)}, place)}},
      place);
}

std::optional<std::string> literal_bytes(Releases releases, std::string_view bytes, Place place) {
  if (!releases.any_since(kNormalisesLineEnds) || bytes.find("\r\n") == std::string_view::npos)
    return std::string(bytes);
  std::string normal =
      with_line_feeds(std::string_view(place.source->text).substr(place.begin, place.end - place.begin));
  if (normal != bytes && !releases.all_since(kNormalisesLineEnds)) return std::nullopt;
  return normal;
}

}  // namespace authcheck::typing
