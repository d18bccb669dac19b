// Turns a trial into the counterexample of the report.
#pragma once

#include "checker/refute/judge/stage.h"
#include "checker/trusted/ledger/counterexample.h"

namespace authcheck::checker::refuter {

/// Plays the trial once more. It must breach the property.
Counterexample explain(const Trial& trial, Property property, Stage& stage);

}  // namespace authcheck::checker::refuter
