// The names that a piece of text could use, for code that has no tree because it is not supported.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/base/source.h"

namespace authcheck::syntax {

/// `A.B.c` is the name A, with the members B and c.
struct Mention {
  std::string name;
  std::vector<std::string_view> members;
  Place place;
  bool is_opened = false;  ///< By `open A.B` or `A.B.( )`.
  bool is_local = false;   ///< The text itself has a module, a module type or an exception of this name.
};

struct Mentions {
  /// All that are written there, those that a notation stands for, as `-x` does for `~-`, and those that
  /// derived code would call.
  std::vector<Mention> names;
  bool has_modules = false;    ///< Else a lone capitalised name is a constructor.
  bool has_classes = false;    ///< It may use one by name.
  bool has_external = false;   ///< It declares one of its own.
  bool has_extension = false;  ///< Other than an inline test.
  bool is_expanded = false;    ///< A preprocessor adds code, which may follow a type to its module's values.
};

Mentions mentions(Place place);

}  // namespace authcheck::syntax
