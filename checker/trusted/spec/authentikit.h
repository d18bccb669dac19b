// Finds the library that `libraries: [authentikit]` means.
#pragma once

#include <filesystem>
#include <vector>

#include "obligations/resolve/spec_text.h"

namespace authcheck::checker {

/// The files in `vendor/authentikit` of the spec's dune project, since dune builds with those. Empty if there
/// is no such folder.
std::vector<std::filesystem::path> vendored_authentikit(const std::filesystem::path& spec);

/// For `Build::authentikit`: the vendored files, or else authcheck's own. Throws `InputError`.
std::vector<SourcePtr> authentikit_for(const Source& spec, const obligations::SpecText& text);

}  // namespace authcheck::checker
