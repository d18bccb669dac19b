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
  void claim(logic::Term formula, std::string words, Place place = {}) { steps_.push_back({formula, std::move(words), place}); }

  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] logic::Term formula() const {
    logic::Term rest = theory_->boolean(true);
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step)
      rest = step->claim.empty() ? implies(step->formula, rest) : step->formula && rest;
    return rest;
  }

 private:
  logic::Theory* theory_;
  std::vector<Step> steps_;
  int variables_ = 0;
};

}  // namespace authcheck::obligations
