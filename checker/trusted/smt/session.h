// Z3 as a guide for a search: it takes facts one by one, and shows a model of them. Nothing rests on it.
#pragma once

#include <memory>
#include <optional>

#include "model/logic/theory.h"

namespace authcheck::checker {

class Session {
 public:
  /// It shares with `earlier` what is costly to make, and no fact.
  explicit Session(const Session* earlier = nullptr, unsigned seed = 0);
  ~Session();

  /// With `is_optional`, it is noted whether the fact is needed.
  void add(logic::Term fact, bool is_optional = false);
  /// Whether some formula has been ruled out with its help.
  [[nodiscard]] bool has_needed(logic::Term fact) const;
  /// Whether the formula can hold with the facts. None if Z3 has spent its budget.
  std::optional<bool> allows(logic::Term formula);
  /// In the model of the last formula that was allowed. A truth is 0 or 1. Values, and strings, are equal
  /// just if their numbers are, and those are not negative.
  logic::Number value(logic::Term term);

 private:
  struct Z3;
  std::unique_ptr<Z3> z3_;
};

}  // namespace authcheck::checker
