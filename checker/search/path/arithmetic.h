// Linear constraints on integer atoms. It may miss a contradiction, and the kernel would notice a false one.
#pragma once

#include <optional>
#include <vector>

#include "checker/search/path/context.h"

namespace authcheck::checker::search {

/// A constant, and a multiple of each of some atoms.
struct Linear {
  explicit Linear(Term sum);
  [[nodiscard]] Term term(logic::Theory& theory) const;
  [[nodiscard]] Number common_factor() const;
  void add(Number factor, const Linear& other);

  Number constant = 0;
  std::vector<std::pair<Term, Number>> parts;
};

/// Every term here is an integer that is linear in its atoms.
class Arithmetic {
 public:
  explicit Arithmetic(Context& context) : context_(&context) {}
  /// Whether the term is surely at least 0, or surely below.
  [[nodiscard]] std::optional<bool> sign(const Linear& term) const;
  /// Whether it is surely at least 0.
  [[nodiscard]] bool entails(const Linear& term) const;
  /// Judged by its atoms one at a time.
  [[nodiscard]] logic::Range range(const Linear& term) const;
  void add_not_negative(Term term);
  void add_not_zero(Term term) { not_zero_.push_back(term), ++version_; }
  /// It grows with each constraint.
  [[nodiscard]] std::size_t version() const { return version_; }
  /// Takes out all that mentions the atom, as formulas.
  Terms remove(Term atom);
  /// Takes out the disequalities that share an atom with the term, or are tied to it by a constraint.
  Terms remove_disequalities(Term term);

  /// The constraints on two atoms or more, and the disequalities.
  [[nodiscard]] const Terms& not_negative() const { return not_negative_; }
  [[nodiscard]] const Terms& not_zero() const { return not_zero_; }
  /// The atoms that constraints tie to those given, which come first.
  [[nodiscard]] Terms component(Terms atoms) const;

 private:
  Context* context_;  ///< It is charged for the work.
  [[nodiscard]] logic::Range range(Term atom) const;

  std::vector<std::pair<Term, logic::Range>> ranges_;
  Terms not_negative_, not_zero_;
  std::size_t version_ = 0;
};

}  // namespace authcheck::checker::search
