// The OCaml that is part of authcheck.
#pragma once

#include <memory>

#include "model/base/release.h"
#include "model/base/source.h"

namespace authcheck::prelude {

/// The supported standard library, which is opened in every file, and after it the other libraries.
std::shared_ptr<const Source> stdlib(Releases releases = {});

/// The built-in backend: the modules `Prover`, `Verifier` and `Ideal`.
std::shared_ptr<const Source> plain_backend();

}  // namespace authcheck::prelude
