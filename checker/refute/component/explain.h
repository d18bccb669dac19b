// Turns a trial that breaches a property into the counterexample of the report.
#pragma once

#include <optional>

#include "checker/refute/component/replay.h"
#include "checker/refute/counterexample.h"

namespace authcheck::checker::refuter {

/// Plays the trial once more. Nothing if that shows no breach.
std::optional<Counterexample> explain(const Trial& trial, Property property, Stage& stage);

}  // namespace authcheck::checker::refuter
