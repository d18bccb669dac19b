// The linear constraints that hold of some integers on each of two paths, from a stock of templates.
#pragma once

#include <set>

#include "checker/search/patterns/pattern.h"

namespace authcheck::checker::search {

/// The constants that a definition compares with, multiplies by, and adds.
struct Vocabulary {
  Vocabulary() = default;
  explicit Vocabulary(const logic::Function& function);

  std::set<Number> limits, factors{2}, steps{2};
  bool doubles = false;  ///< It doubles or halves an integer.
  bool reads_bytes = false;
};

/// Sums that are 0, and sums that are at least 0.
struct Bounds {
  Terms zero, not_negative;

  [[nodiscard]] Term formula(logic::Theory& theory) const;
};

/// Finds bounds, and keeps only those that do not follow from what it has.
class BoundsFinder {
 public:
  /// The sides of each quantity are normal terms of the paths. For a first sample, both paths are one.
  BoundsFinder(std::vector<Quantity> quantities, std::array<Path*, 2> paths, Term known);

  void add_equations();
  /// What a quantity leaves over when it is divided by a step.
  void add_remainders(const Vocabulary& vocabulary);
  /// The caller knows it to hold on both sides.
  void add(Term not_negative);
  /// Bounds on one quantity. With `follows`, they may be just as far out as the second side needs.
  void add_limits(const Vocabulary& vocabulary, bool follows);
  void add_pairs(const Vocabulary& vocabulary);
  /// `x + y` against `z`.
  void add_triples();

  [[nodiscard]] const Bounds& found() const { return found_; }

 private:
  using Sum = std::initializer_list<std::pair<Number, std::size_t>>;

  bool holds(Sum sum, Number constant);
  void add_least(Sum sum, std::span<const Number> constants);
  void add_least_or_old(Sum sum, std::span<const Number> constants);
  bool follows(Term not_negative);
  std::vector<std::size_t> variables();
  [[nodiscard]] bool are_tied(std::size_t a, std::size_t b) const;

  std::vector<Quantity> quantities_;
  std::array<Path*, 2> paths_;
  std::vector<std::array<Terms, 2>> tied_;  ///< For each quantity and side, the atoms that bear on it.
  Path kept_;
  Bounds found_;
};

}  // namespace authcheck::checker::search
