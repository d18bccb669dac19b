// Bytes as an OCaml string literal.
#pragma once

#include <string>
#include <string_view>

namespace authcheck {

/// In printable ASCII, with the double quotes.
std::string quote(std::string_view bytes);

}  // namespace authcheck
