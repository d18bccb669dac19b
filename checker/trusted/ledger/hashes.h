// What a proof assumes of the hashes and the libraries that a spec uses, and which of those hashes are
// broken.
#pragma once

#include <string>
#include <vector>

#include "obligations/resolve/resolve.h"

namespace authcheck::checker {

struct HashProvisos {
  std::vector<std::string> assumptions;
  std::vector<std::string> warnings;
};

HashProvisos provisos_on_hashes(const obligations::Resolved& resolved);

}  // namespace authcheck::checker
