// `authcheck init`
#pragma once

#include <string>
#include <vector>

namespace authcheck::checker {

struct InitCommand {
  std::string folder = ".";
  std::vector<std::string> files;  ///< OCaml files, or one folder of a dune project, to propose a spec for.
  bool dune = false;               ///< The starter is a dune project with a prover and a verifier program.
};

/// With no files, it proposes a spec for the dune project in `folder`, or else writes a starter. Overwrites
/// nothing. Throws `InputError`.
int run(const InitCommand& command);

}  // namespace authcheck::checker
