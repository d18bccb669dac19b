// Z3 behind the oracle. This folder alone knows the solver.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "checker/solver/options.h"
#include "model/term/oracle.h"

namespace authcheck::checker {

struct Problem;

/// Answers are remembered by the form of the question, whatever its variables are called. The budget of a
/// query is in Z3's own steps, so an answer does not depend on the machine's load.
class Z3Oracle final : public symbolic::Oracle {
 public:
  explicit Z3Oracle(SolverOptions options = {});
  ~Z3Oracle() override;

  bool satisfiable(std::span<const symbolic::Constraint> constraints) override;
  std::optional<symbolic::TermMap<symbolic::Number>> model(
      std::span<const symbolic::Constraint> constraints) override;

  /// Of the questions that reached Z3.
  [[nodiscard]] std::size_t queries() const { return queries_; }
  [[nodiscard]] std::chrono::duration<double> time() const { return time_; }

 private:
  class Solver;
  enum class Answer : std::uint8_t { Satisfiable, Unsatisfiable, Unknown };
  Answer ask(const Problem& problem, std::vector<symbolic::Number>* values);

  SolverOptions options_;
  std::unique_ptr<Solver> solver_;
  std::map<std::vector<symbolic::Number>, bool> answers_;
  std::size_t queries_ = 0;
  std::chrono::duration<double> time_{};
};

}  // namespace authcheck::checker
