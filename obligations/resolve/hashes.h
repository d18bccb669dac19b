// The check that each key under `hashes` means the function that was taken as a hash.
#pragma once

#include "model/loader.h"

namespace authcheck::obligations {

/// Throws `InputError` if one does not, as after an `include` that defines the name again.
void require_named_hashes(Loader& loader);

}  // namespace authcheck::obligations
