// Cuts OCaml text into tokens, dropping blanks and comments.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "model/base/source.h"
#include "model/syntax/ast.h"

namespace authcheck::syntax {

struct Token {
  enum class Kind : std::uint8_t {
    Lower,          ///< `x`
    Upper,          ///< `X`
    Keyword,        ///< Reserved words and punctuation.
    Infix,          ///< `+`, `:=`, `mod`
    Prefix,         ///< `!`, `~-`
    HashOperator,   ///< `##`
    DotOperator,    ///< `.%`
    LetOperator,    ///< `let*`
    AndOperator,    ///< `and*`
    Label,          ///< `~x:`
    OptionalLabel,  ///< `?x:`
    Literal,        ///< A number, a character or a string.
    CustomLiteral,  ///< `1z`, which only a preprocessor can read.
    Extension,      ///< `{%name|...|}`
    ItemExtension,  ///< `{%%name|...|}`
    End,
  };
  Kind kind = Kind::End;
  std::string_view text;  ///< As written; of a label, the name alone.
  Place place;
  Constant constant;  ///< Of a Literal.
};

/// The last token is End. Throws InputError.
std::vector<Token> tokenize(const Source& source);
/// The same for a part of a source, which must not start inside a token.
std::vector<Token> tokenize(Place place);

}  // namespace authcheck::syntax
