// Dune's wrapped libraries: outside the library `merkle`, its `tree.ml` is `Merkle.Tree`.
#pragma once

#include <string>
#include <vector>

#include "model/loader.h"

namespace authcheck {

/// `Foo` for `lib/foo.ml`.
std::string module_name(const Source& source);

/// `Merkle.Tree`, or `Tree` if no library wraps it. No two modules of a build have the same.
std::string full_name(const std::optional<Stanza>& stanza, const std::string& module);

/// The source of aliases that dune writes for each wrapped library with no module of its own name.
/// `unlisted` is as in `Build`.
std::vector<SourceFile> wrappers_of(const std::vector<SourceFile>& files,
                                    const std::vector<std::string>& unlisted);

}  // namespace authcheck
