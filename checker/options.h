// How a spec is to be checked.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "checker/solver/options.h"

namespace authcheck::checker {

struct CheckOptions {
  /// Subjects, or names of components. What they rest on is checked too. Empty: everything.
  std::vector<std::string> only;
  /// Tries each proof first, and then searches deeply, also in what was proved. A fault found
  /// there is authcheck's own: `std::logic_error`.
  bool double_check = false;
  SolverOptions solver;
  std::size_t threads = 1;  ///< For one spec.
  std::string hints;        ///< A file, beside the one that a spec names. If empty, there is none.
};

}  // namespace authcheck::checker
