// A question to the solver, with its unknowns numbered.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "model/term/facts.h"

namespace authcheck::checker {

struct Problem {
  struct Row {
    symbolic::Constraint::Kind kind;
    symbolic::Number constant;
    std::vector<std::pair<std::size_t, symbolic::Number>> multiples;  ///< Of unknowns.
  };

  explicit Problem(std::span<const symbolic::Constraint> constraints);

  /// The same for two problems only if they differ in the names of their unknowns at most.
  [[nodiscard]] std::vector<symbolic::Number> key() const;

  /// Small values that meet every row, if a few steps of repair find some. Most questions have such an
  /// answer.
  [[nodiscard]] std::optional<std::vector<symbolic::Number>> guess() const;

  /// A whole SMT-LIB script. It shares no code with the encoding for Z3.
  [[nodiscard]] std::string to_smtlib() const;

  symbolic::TermList unknowns;
  std::vector<symbolic::Interval> ranges;
  std::vector<Row> rows;
};

}  // namespace authcheck::checker
