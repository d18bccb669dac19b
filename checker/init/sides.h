// Guesses `backend`, `components` and `clients` from the names of modules.
#pragma once

#include <string>
#include <vector>

#include "checker/init/interface_writer.h"

namespace authcheck::checker {

/// The YAML of those keys for which there is a guess. Without a backend among the modules, a side that is a
/// functor is applied to authentikit's plain one, if the build has that.
std::vector<std::string> guess_sides(typing::World& world, const std::vector<NamedModule>& modules,
                                     bool has_authentikit);

}  // namespace authcheck::checker
