// What preprocessors make of attributes and extensions, as far as the names of a text are concerned.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/syntax/ast.h"
#include "model/syntax/derived.h"

namespace authcheck::syntax {

/// Code that a preprocessor puts where an item is written.
struct Expansion {
  std::optional<Unsupported> instead;
  std::optional<Unsupported> after;
  bool is_customised =
      false;  ///< Other attributes, such as `[@compare f]`, may put code of their own into it.
  std::vector<Derived> comparisons;  ///< Those of the values in `after` whose code is known.
};

/// `[@@deriving]` always counts. An attribute that is not known counts if the build has a preprocessor, for
/// the compiler itself ignores it. The items of an inner `struct` or `sig` answer for themselves.
Expansion expansion_of(const StructureItem& item, bool has_preprocessor);
Expansion expansion_of(const SignatureItem& item, bool has_preprocessor);

/// The first `[@@@name]` that is not known, at which a preprocessor may rewrite the whole text.
std::optional<Name> unknown_floating_attribute(Place text);

/// Whether `let%extension` is a test or a benchmark, which defines nothing.
bool is_inline_test(std::string_view extension);

/// All that the known derivers may define for a type of this name.
std::vector<std::string> derivable_values(std::string_view type);

}  // namespace authcheck::syntax
