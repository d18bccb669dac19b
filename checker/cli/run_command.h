// `authcheck run`
#pragma once

#include <string>

namespace authcheck::checker {

struct RunCommand {
  std::string spec;
  std::string expression;
};

/// Prints the proof and the answers, and gives the exit status. Throws `InputError`.
int run(const RunCommand& command);

}  // namespace authcheck::checker
