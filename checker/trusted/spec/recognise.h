// Tells a spec, however damaged, from another tool's YAML.
#pragma once

#include <filesystem>

namespace authcheck::checker {

/// To pass over a spec would let its code go unchecked, so a file that cannot be read counts as one.
bool is_meant_as_spec(const std::filesystem::path& path);

}  // namespace authcheck::checker
