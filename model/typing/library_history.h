// The names that a release adds to OCaml's library, or takes from it. They decide what `open` and `include`
// hide.
#pragma once

#include <string>
#include <string_view>

#include "model/base/release.h"

namespace authcheck::typing {

/// Whether any of the releases has a name that the library has at some time.
bool is_in_some(Releases releases, std::string_view library, std::string_view name);

/// What to add to the refusal of a name that only some of the releases have. Empty for any other.
std::string history_of(Releases releases, std::string_view library, std::string_view name);

}  // namespace authcheck::typing
