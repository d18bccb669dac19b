// The findlib packages that a spec may name under `libraries`, and what naming one means.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/loader.h"
#include "model/typing/units.h"

namespace authcheck {

/// A package's module hides the standard library's of its name. These are known to have no such module.
bool is_known_package(std::string_view name);

/// Without their variants and parts, for "did you mean".
std::vector<std::string> known_packages();

typing::Surroundings surroundings_of(const Build& build);

/// What a dune stanza runs on a source, in a build that has `libraries`.
typing::Preprocessing preprocessing_of(const Stanza& stanza, typing::Preprocessing libraries);

}  // namespace authcheck
