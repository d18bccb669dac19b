// The names that a piece of text could use, for code that has no tree because it is not supported.
#pragma once

#include <string>
#include <vector>

#include "model/base/source.h"

namespace authcheck::syntax {

struct Mention {
  std::string name;
  std::string members;  ///< The `.B.c` of `A.B.c`, or a first part of that.
};

/// All that are written there, and those that a notation stands for, as `-x` does for `~-`.
std::vector<Mention> mentions(Place place);

}  // namespace authcheck::syntax
