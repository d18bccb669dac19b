// The relation and the invariant of a backend, in words.
#pragma once

#include <string>
#include <vector>

#include "checker/prove/goals/backend/interpretation.h"

namespace authcheck::checker {

/// What a computation is on each side, and how it ends.
std::vector<std::string> explain_computations(const obligations::Interpretation& monad);
std::vector<std::string> explain_invariant(const obligations::Interpretation& monad);
std::vector<std::string> explain_evidence(const obligations::Interpretation& monad);

}  // namespace authcheck::checker
