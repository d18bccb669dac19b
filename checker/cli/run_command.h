// `authcheck run`
#pragma once

#include <string>
#include <vector>

namespace authcheck::checker {

struct RunCommand {
  std::string spec;
  std::vector<std::string> expressions;  ///< One, or two to compare.
  bool json = false;
};

/// Prints the proof and the answers, and gives the exit status. Throws `InputError`.
int run(const RunCommand& command);

}  // namespace authcheck::checker
