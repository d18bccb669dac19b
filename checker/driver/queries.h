// What `--dump-smt` and `--cross-check` do with each query that Z3 finds unsatisfiable.
#pragma once

#include <functional>
#include <string>

#include "checker/options.h"

namespace authcheck::checker {

/// For `Solver`. It is empty if neither is asked for, and may throw `InputError`.
std::function<void(const std::string&)> query_observer(const SolverOptions& options);

}  // namespace authcheck::checker
