// Offers proved lemmas to the other searches, at the calls on a path.
#pragma once

#include "checker/search/hints/rule.h"
#include "checker/search/path/path.h"

namespace authcheck::checker::search {

/// Pushes a new instance whose premise holds, and answers whether there is one.
bool offer_to(Path& path, const Rule& rule);

}  // namespace authcheck::checker::search
