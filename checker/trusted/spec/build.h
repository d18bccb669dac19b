// The keys of a spec that say how its sources are built. Each function throws `InputError`.
#pragma once

#include <vector>

#include "checker/trusted/spec/yaml.h"
#include "model/loader.h"

namespace authcheck::checker {

/// `ocaml:`
Releases releases_of(const yaml::Entry& entry);

/// `libraries:`
std::vector<SourcePtr> libraries_of(const yaml::Entry& entry);

/// `open:`
std::vector<SourcePtr> opens_of(const yaml::Entry& entry);

}  // namespace authcheck::checker
