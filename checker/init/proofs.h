// Guesses the entries of `proofs:` from the names and the types of a module's functions.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "model/typing/module.h"

namespace authcheck::checker {

struct ProofGuess {
  std::string verifier;  ///< The function's own name.
  /// Keys and their OCaml, in the manual's order. That of a key which is needed and was not guessed is empty.
  std::vector<std::pair<std::string, std::string>> keys;
};

/// One for each function that looks like a verifier. `path` is how the expressions name the module.
std::vector<ProofGuess> guess_proofs(typing::Types& types, const typing::Module& module,
                                     const std::string& path);

}  // namespace authcheck::checker
