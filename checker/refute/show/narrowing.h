// Finds where a length loses its high bits on the way into a proof or a digest. The sides part there, though
// the run goes wrong only much later, in whatever reads those bytes.
#pragma once

#include "checker/trusted/ledger/counterexample.h"
#include "model/concrete/machine.h"

namespace authcheck::checker::refuter {

/// Points the counterexample at the first such place among the steps of the trace, if there is one.
bool blame_narrowing(const concrete::Trace& trace, Counterexample& counterexample);

}  // namespace authcheck::checker::refuter
