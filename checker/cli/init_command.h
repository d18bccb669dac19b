// `authcheck init`
#pragma once

#include <string>
#include <vector>

namespace authcheck::checker {

struct InitCommand {
  std::string folder;
  std::vector<std::string> files;  ///< OCaml to propose a spec for. None: write the starter project.
  bool dune = false;               ///< The starter is a dune project with a prover and a verifier program.
};

/// Overwrites nothing. Throws `InputError`.
int run(const InitCommand& command);

}  // namespace authcheck::checker
