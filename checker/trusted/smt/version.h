// The version of the solver that is loaded.
#pragma once

#include <string>

namespace authcheck::checker {

/// "Z3 4.8.12"
std::string solver_version();

}  // namespace authcheck::checker
