// Z3, as the kernel sees it. No other folder includes Z3.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/logic/theory.h"

namespace authcheck::checker {

/// The queries that Z3 has answered `unsat` in this process, by their digests. Only a solver adds one.
class Answers {
  friend class Solver;
  bool has(const std::string& digest) {
    const std::scoped_lock lock(mutex_);
    return unsatisfiable_.contains(digest);
  }
  void add(const std::string& digest) {
    const std::scoped_lock lock(mutex_);
    unsatisfiable_.insert(digest);
  }

  std::mutex mutex_;
  std::set<std::string> unsatisfiable_;
};

class Solver {
 public:
  /// `on_proof`, if it is set, is given the SMT-LIB script of each query that Z3 answers `unsat`.
  explicit Solver(unsigned seed = 0, std::function<void(const std::string&)> on_proof = {},
                  std::shared_ptr<Answers> answers = nullptr);
  ~Solver();

  /// Whether Z3 finds, within its budget of steps, that the facts cannot hold together.
  bool is_unsatisfiable(logic::Args facts);
  /// Whether a formula over integers holds where each variable has 63 bits. Z3 decides it over bit-vectors.
  bool holds_of_words(logic::Term formula);
  /// The places of some facts that contradict `given`. It is advice, and nothing rests on it.
  std::optional<std::vector<std::size_t>> core(logic::Args facts, logic::Term given);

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
  std::shared_ptr<Answers> answers_;
  std::unique_ptr<Z3> z3_;
  std::size_t queries_ = 0;
  std::size_t undecided_ = 0;
  std::chrono::duration<double> time_{};
};

}  // namespace authcheck::checker
