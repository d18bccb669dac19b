// Integers that are taken apart into bytes, and put together again.
#pragma once

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

/// A fact about some quotient or `lor` that the path has not been given yet, or null. Its instances are
/// noted.
Term fact_on_digits(Path& path);

/// Notes what each integer comes to that the code has handed to an operator. Z3 finds such an equation by
/// itself only from a model in whole numbers, which among digits it may never reach.
void spell_out_integers(Path& path);

/// Says of each quotient of a number how it follows from the next larger one, and not from the number. Each
/// digit then has its range with no reasoning about whole numbers, at which Z3 is poor.
void chain_quotients(Context& context, std::vector<Instance>& uses);

}  // namespace authcheck::checker::search
