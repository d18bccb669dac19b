// How a spec is to be checked.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace authcheck::checker {

class Answers;
class Certificate;
class SecondSolver;

struct SolverOptions {
  unsigned seed = 0;       ///< Of Z3's random choices.
  std::string smt_folder;  ///< If not empty, each query that Z3 finds unsatisfiable is written there.
  std::shared_ptr<SecondSolver> second_solver;  ///< If set, it is asked those queries too.
  std::shared_ptr<Certificate> certificate;     ///< If set, the proofs go there, or come from there.
  std::shared_ptr<Answers> answers;             ///< If set, Z3 is not asked again what it has answered.

  /// Whether anyone but Z3 gets to see a proof, which is then worth pruning.
  [[nodiscard]] bool shows_proofs() const { return certificate || second_solver || !smt_folder.empty(); }
};

struct CheckOptions {
  /// Subjects, or names of components. What they rest on is checked too. Empty: everything.
  std::vector<std::string> only;
  /// Tries each proof first, and then searches deeply, also in what was proved. A fault found
  /// there is authcheck's own: `std::logic_error`.
  bool double_check = false;
  bool prove_only = false;  ///< No search for faults, so that none can hide a false proof.
  SolverOptions solver;
  std::size_t threads = 1;  ///< For one spec.
  std::string hints;        ///< A file, beside the one that a spec names. If empty, there is none.
};

}  // namespace authcheck::checker
