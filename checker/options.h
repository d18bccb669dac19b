// How a spec is to be checked.
#pragma once

#include <atomic>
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
  /// How many more threads may start to share the queries of a proof. Others often wait for that proof.
  std::shared_ptr<std::atomic<std::size_t>> helpers;
  bool prunes = false;   ///< Whether a proof is cut down to what Z3 needs, which doubles its work.
  bool explains = true;  ///< Whether the lemmas of a proof are put into words.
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
