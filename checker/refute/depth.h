// Whether a proof decides how deep a verifier's stack grows. Running out of stack is outside every verdict,
// so a verifier that is proved safe may still fall to one long proof. This looks for such a proof, and runs
// it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "checker/refute/sample.h"
#include "model/concrete/machine.h"

namespace authcheck::checker::refuter {

/// How a verifier's run has ended, and its `Trace::midway`.
struct Descent {
  concrete::Outcome outcome;
  Place midway;
};

/// Runs the verifier on a proof, with the same small arguments each time.
using Verify = std::function<Descent(const Sample& proof, const concrete::Limits& limits)>;

/// Repeats parts of `proof`, and gives a warning if the verifier then nests thousands of calls.
std::optional<std::string> depth_warning(const core::Program& program, const Sample& proof,
                                         const Verify& verify);

}  // namespace authcheck::checker::refuter
