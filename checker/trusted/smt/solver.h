// Z3, as the kernel sees it. No other folder includes Z3.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>

#include "model/logic/theory.h"

namespace authcheck::checker {

class Solver {
 public:
  /// `on_proof`, if it is set, is given the SMT-LIB script of each query that Z3 answers `unsat`.
  explicit Solver(unsigned seed = 0, std::function<void(const std::string&)> on_proof = {});
  ~Solver();

  /// Whether Z3 finds, within its budget of steps, that the facts cannot hold together.
  bool is_unsatisfiable(logic::Args facts);
  /// Whether a formula over integers holds where each variable has 63 bits. Z3 decides it over bit-vectors.
  bool holds_of_words(logic::Term formula);

  [[nodiscard]] std::size_t queries() const { return queries_; }
  /// Those on which Z3 has spent its budget.
  [[nodiscard]] std::size_t undecided() const { return undecided_; }
  [[nodiscard]] std::chrono::duration<double> time() const { return time_; }

 private:
  struct Z3;
  template <class Encode>
  bool ask(bool over_bits, const Encode& encode);

  unsigned seed_;
  std::function<void(const std::string&)> on_proof_;
  std::unique_ptr<Z3> z3_;
  std::size_t queries_ = 0;
  std::size_t undecided_ = 0;
  std::chrono::duration<double> time_{};
};

}  // namespace authcheck::checker
