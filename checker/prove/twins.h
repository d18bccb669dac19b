// Conjectures about two calls of one function: that results are as alike as arguments, and the converse.
#pragma once

#include <vector>

#include "checker/prove/observations.h"

namespace authcheck::checker::prover {

/// Two calls of one function on any arguments.
class Twins {
 public:
  /// The call must be among the facts.
  Twins(Engine& engine, const Facts& facts, const Call& call);

  /// One for each function that the facts call on two different values.
  static std::vector<Twins> among(Engine& engine, const Facts& facts);
  /// One for each function that this one calls.
  [[nodiscard]] std::vector<Twins> helpers() const;

  /// The same for two of the same function.
  [[nodiscard]] const void* identity() const { return summary_; }

  /// That arguments of equal lengths give results of equal lengths.
  [[nodiscard]] std::vector<Conjecture> on_lengths() const;
  /// That equal results come from equal arguments; and, which is weaker, if those have equal lengths.
  [[nodiscard]] std::vector<Conjecture> on_injectivity() const;

 private:
  void assume_equal_lengths(Path& path) const;
  [[nodiscard]] Cases where(const std::function<void(Path&)>& assume) const;

  Engine* engine_;
  const symbolic::Summary* summary_;
  Call::Function function_;
  std::string name_;
  std::vector<symbolic::Position> varied_;
  Facts facts_;
  std::array<Term, 2> arguments_, results_;
};

}  // namespace authcheck::checker::prover
