// `authcheck mutate`
#pragma once

#include <cstddef>
#include <string>

#include "checker/driver/check.h"

namespace authcheck::checker {

struct MutateCommand {
  std::string spec;
  CheckOptions options;
  std::string file;      ///< If not empty, only the source with this name is changed.
  std::size_t most = 0;  ///< If not 0, no more mutants than this are checked, spread evenly.
  std::size_t jobs = 1;
  double timeout_seconds = 60;
  bool json = false;
};

/// Checks each mutant, reports, and gives the exit status: that of the spec itself, unless authcheck is at
/// fault.
int run(const MutateCommand& command);

}  // namespace authcheck::checker
