// An entry under `hashes`: a function of the sources that is taken as a hash, and not looked into.
#pragma once

#include <cstddef>
#include <memory>

#include "model/base/source.h"

namespace authcheck {

struct NamedHash {
  std::shared_ptr<const Source> path;  ///< Such as `Poseidon.digest`.
  std::size_t width = 0;               ///< In bytes.
};

}  // namespace authcheck
