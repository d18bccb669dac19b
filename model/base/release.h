// The versions of OCaml under which a verdict is to hold.
#pragma once

#include <compare>

namespace authcheck {

struct Release {
  int major = 0;
  int minor = 0;

  friend auto operator<=>(const Release&, const Release&) = default;
};

/// Every release from `oldest` to `newest`. By default, all that are modelled.
struct Releases {
  Release oldest{4, 13};
  Release newest{5, 3};

  /// Whether every one of them, or any, has a change that came with `release`.
  [[nodiscard]] bool all_since(Release release) const { return oldest >= release; }
  [[nodiscard]] bool any_since(Release release) const { return newest >= release; }
};

}  // namespace authcheck
