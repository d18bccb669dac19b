// A trial that shows a fault, as a counterexample with its repro file.
#pragma once

#include "checker/refute/backend/replay.h"
#include "checker/refute/counterexample.h"

namespace authcheck::checker::refuter::backend {

/// `trial` breaches `property`.
Counterexample explain(const obligations::Backend& backend, Stage& stage, Types& types, const Trial& trial,
                       Property property);

}  // namespace authcheck::checker::refuter::backend
