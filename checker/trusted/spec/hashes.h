// The key `hashes` of a spec.
#pragma once

#include <vector>

#include "checker/trusted/spec/shapes.h"
#include "model/base/named_hash.h"

namespace authcheck::checker {

std::vector<NamedHash> hashes_of(const yaml::Entry& entry);

}  // namespace authcheck::checker
