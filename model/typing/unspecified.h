// Values that depend on the release or on the build. A program may pass them on, but not look into them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/typing/world.h"

namespace authcheck::typing {

/// A string or an integer. To look into it is refused, as `what`.
tree::ExprPtr unspecified(std::string_view what, Place place);

/// The bytes of the string literal at `place`, which has `bytes` as it is written. Nothing if releases differ
/// in them.
std::optional<std::string> literal_bytes(Releases releases, std::string_view bytes, Place place);

inline constexpr std::string_view kReturnInLiteral =
    "a CRLF line end inside a string literal, which OCaml 5.2 changed (the key `ocaml` names one version)";

}  // namespace authcheck::typing
