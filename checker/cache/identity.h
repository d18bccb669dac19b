// Tells this build of the checker from every other.
#pragma once

#include <optional>
#include <string>

namespace authcheck::checker {

/// The linker's digests of the program and of each library that is loaded, and Z3's version. Nothing if the
/// program was linked without a digest.
std::optional<std::string> build_identity();

}  // namespace authcheck::checker
