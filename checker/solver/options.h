// How the solver is asked.
#pragma once

#include <memory>
#include <string>

namespace authcheck::checker {

class Certificate;
class SecondSolver;

struct SolverOptions {
  unsigned seed = 0;       ///< Of Z3's random choices.
  std::string smt_folder;  ///< If not empty, each query that reaches Z3 is written there, with its answer.
  std::shared_ptr<SecondSolver> second_solver;  ///< If set, it is asked whatever Z3 finds unsatisfiable.
  std::shared_ptr<Certificate> certificate;     ///< If set, the proofs go there, or come from there.
};

}  // namespace authcheck::checker
