// Z3, as the kernel sees it. No other folder includes Z3.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checker/trusted/smt/query.h"

namespace authcheck::checker {

/// What the solvers of a run have in common: Z3's answers, and its idle instances. Only a solver can reach
/// them.
class Answers;
std::shared_ptr<Answers> no_answers();

/// Calls a function on each number below a count, in any order and on any threads, and then returns.
using Spread = std::function<void(std::size_t, const std::function<void(std::size_t)>&)>;

class Solver {
 public:
  /// `on_proof`, if it is set, is given the SMT-LIB script of each query that Z3 answers `unsat`.
  explicit Solver(unsigned seed = 0, std::function<void(const std::string&)> on_proof = {},
                  std::shared_ptr<Answers> answers = nullptr, Spread spread = {});

  /// Whether Z3 finds each query unsatisfiable, within its budget of steps. Throws `logic::Malformed`.
  bool are_unsatisfiable(std::vector<Query> queries);
  /// The places of some facts that contradict `given`. It is advice, and nothing rests on it.
  std::optional<std::vector<std::size_t>> core(logic::Args facts, logic::Term given);

  [[nodiscard]] std::size_t queries() const { return queries_; }
  /// Those on which Z3 has spent its budget.
  [[nodiscard]] std::size_t undecided() const { return undecided_; }
  [[nodiscard]] std::chrono::duration<double> time() const { return time_; }

 private:
  bool is_unsatisfiable(const Query& query);

  unsigned seed_;
  std::function<void(const std::string&)> on_proof_;
  std::shared_ptr<Answers> answers_;
  std::shared_ptr<Answers> for_cores_;  ///< Its own, so that no certificate depends on other threads.
  Spread spread_;
  std::size_t queries_ = 0;
  std::atomic<std::size_t> undecided_ = 0;
  std::chrono::duration<double> time_{};
};

}  // namespace authcheck::checker
