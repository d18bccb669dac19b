// Tries a hint on small values before any proof is sought.
#pragma once

#include <optional>

#include "checker/search/hints/hint.h"

namespace authcheck::checker::search {

struct Falsehood {
  Place claim;
  std::string arguments;  ///< "n = 0, items = []"
};

std::optional<Falsehood> falsify(const Hint& hint);

}  // namespace authcheck::checker::search
