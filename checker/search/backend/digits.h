// Integers that are taken apart into bytes, and put together again.
#pragma once

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

/// A fact about some quotient or `lor` that the path has not been given yet, or null. Its instances are
/// noted.
Term fact_on_digits(Path& path);

}  // namespace authcheck::checker::search
