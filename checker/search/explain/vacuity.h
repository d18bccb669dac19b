// A goal whose assumptions never hold is true, and says nothing.
#pragma once

#include "checker/search/path/context.h"
#include "checker/trusted/ledger/attempt.h"

namespace authcheck::checker::search {

/// Whether one is found for each premise of the goal.
bool has_small_examples(const obligations::Goal& goal, Kernel& kernel);

/// For each premise of a proved goal, it seeks a small example. With none, the attempt gets a warning; and it
/// is no longer proved if `proves` shows that a precondition is never true.
void check_premises(const obligations::Goal& goal, Kernel& kernel,
                    const std::function<bool(const obligations::Goal&)>& proves, Attempt& attempt);

}  // namespace authcheck::checker::search
