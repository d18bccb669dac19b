// The functions of `[@@deriving eq, ord]`, as OCaml that does what ppx_deriving's does. Its `Stdlib` must be
// OCaml's own. All its other names are the item's, or are looked up around the item.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "model/syntax/ast.h"

namespace authcheck::syntax {

enum class Derived : std::uint8_t { Equal, Compare };

/// One `let rec` for the group. Nothing if it has a part for which no code is known, such as a float.
std::optional<std::string> derived_definitions(const item::Types& types, Derived what);

/// A `val` for each type of the group.
std::optional<std::string> derived_declarations(const item::Types& types, Derived what);

}  // namespace authcheck::syntax
