// The solver that the options ask for: who else sees its queries, and on which threads it works.
#pragma once

#include "checker/options.h"
#include "checker/trusted/smt/solver.h"

namespace authcheck::checker {

Solver solver_for(const SolverOptions& options);

}  // namespace authcheck::checker
