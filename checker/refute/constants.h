// The integers and strings that the checked code spells out. Faults gather around them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "model/concrete/value.h"

namespace authcheck::checker::refuter {

/// Neither list is empty.
struct Constants {
  std::vector<std::int64_t> integers;
  std::vector<std::string> strings;  ///< With one for each character.
};

/// From all the user's code that can be reached from `roots`, and from the values that it holds.
Constants mine_constants(std::span<const concrete::Value> roots);

}  // namespace authcheck::checker::refuter
