// Whether a proof decides how deep a verifier's stack grows. Running out of stack is outside every verdict,
// so a verifier that is proved safe may still fall to one long proof. This looks for such a proof, and runs
// it.
#pragma once

#include <optional>
#include <string>

#include "checker/refute/judge/stage.h"

namespace authcheck::checker::refuter {

/// Repeats parts of a proof, and gives a warning if the verifier then nests thousands of calls.
std::optional<std::string> depth_warning(Stage& stage);

}  // namespace authcheck::checker::refuter
