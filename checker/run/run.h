// `authcheck run`: one computation on the three sides, with the prover's proof handed to the verifier.
#pragma once

#include <string>
#include <vector>

#include "checker/trusted/ledger/counterexample.h"
#include "obligations/resolve/spec_text.h"

namespace authcheck::checker {

struct Performance {
  std::vector<std::string> proof;
  std::vector<Answer> answers;       ///< The verifier has none if the prover gave no proof.
  std::vector<std::string> digests;  ///< All that the prover took.

  /// Whether every side returned.
  [[nodiscard]] bool accepted() const;
};

/// `expression` is OCaml of some type `t m`. It sees the sources, the side's backend as `K` and opened,
/// `let*`, and each component as a module: `fast_retrieve` is `Fast_retrieve`. Throws `InputError`, also if a
/// side reaches unsupported OCaml or a limit. Needs `with_large_stack`.
Performance perform(const obligations::SpecText& spec, const std::string& expression);

/// The proof items with their sizes, and what each side answered. Digests have short names, and the middle of
/// a long proof is summed up.
std::string to_text(const Performance& performance);

/// Each of them, and if they are two that are accepted, how their proofs compare.
std::string to_text(const std::vector<Performance>& all);
std::string to_json(const std::vector<Performance>& all);

}  // namespace authcheck::checker
