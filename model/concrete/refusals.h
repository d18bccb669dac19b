// All that has no meaning in the code that some values can reach, where a run stops at the first.
#pragma once

#include <span>
#include <vector>

#include "model/core/expr.h"

namespace authcheck::concrete {

/// If `met` is a refusal: that, and then the others by file and line, but none that only follows from
/// another. They explain an `error`, and decide none, for it may be that no run gets there.
std::vector<InputError> with_other_refusals(const InputError& met, const core::Program& program,
                                            std::span<const core::Symbol> symbols);

}  // namespace authcheck::concrete
