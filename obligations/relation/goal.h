// A goal: a formula that must hold for all values of its variables.
#pragma once

#include <string>
#include <vector>

#include "model/base/source.h"
#include "model/logic/theory.h"

namespace authcheck::obligations {

/// It is written as a program: each claim may rely on what stands before it.
class Goal {
 public:
  struct Step {
    logic::Term formula;
    std::string claim;  ///< "the verifier accepts". Empty for an assumption.
    Place place;
  };

  explicit Goal(logic::Theory& theory) : theory_(&theory) {}

  logic::Term arbitrary(const std::string& name, logic::Sort sort = logic::Sort::Value) {
    return theory_->variable(sort, name, variables_++);
  }
  void assume(logic::Term formula) { steps_.push_back({formula}); }
  void claim(logic::Term formula, std::string words, Place place = {}) {
    steps_.push_back({formula, std::move(words), place});
  }
  /// The goal says nothing unless some run comes this far. The place is that of the condition which has just
  /// been assumed, or none where that is that the verifier accepts.
  void expect_some_run(Place place = {}) { premises_.emplace_back(steps_.size(), place); }

  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] const auto& premises() const { return premises_; }
  [[nodiscard]] logic::Term formula() const {
    logic::Term rest = theory_->boolean(true);
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step)
      rest = step->claim.empty() ? implies(step->formula, rest) : step->formula && rest;
    return rest;
  }

 private:
  logic::Theory* theory_;
  std::vector<Step> steps_;
  std::vector<std::pair<std::size_t, Place>> premises_;
  int variables_ = 0;
};

}  // namespace authcheck::obligations
