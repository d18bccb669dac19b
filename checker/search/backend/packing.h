// A list that one recursion packs into a string, item by item, and another unpacks.
#pragma once

#include "checker/search/backend/ghosts.h"

namespace authcheck::checker::search {

/// If the path has such a pair of calls, it pushes the lemma that the second gives back the list, and answers
/// true. `by_cases` is given the step of the induction.
bool undo_packing(Path& path, const Ghosts::Search& by_cases);

}  // namespace authcheck::checker::search
