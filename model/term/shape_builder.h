// Guesses a shape from examples. Nothing trusts the guess: whoever uses it checks it with `covers`.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <vector>

#include "model/term/shape.h"

namespace authcheck::symbolic {

/// Grows a shape until it covers the terms that it is shown.
///
/// When a variable of a shape that it built turns up at another place, the two places become one. That is how
/// `x :: acc`, passed for `acc`, makes a list. A bound that moves after it was built jumps, so growth ends.
class ShapeBuilder {
 public:
  /// The best bounds that are known for an integer term.
  using Bounds = std::function<Interval(Term)>;

  ShapeBuilder(Terms& terms, Shapes& shapes) : terms_(&terms), shapes_(&shapes), places_(1) {}

  void absorb(Term term, const Bounds& known = bounds) { absorb(0, term, known); }
  const Shape* build();

 private:
  struct Case {
    Head head;
    std::vector<std::size_t> parts;
    std::string_view label;
  };
  struct Spot {
    std::size_t merged_into = 0;  ///< One more than the index of the place that stands for this one, or 0.
    Shape leaves;                 ///< Without cases.
    std::vector<Case> cases;
    Interval built_range, built_length;
  };
  using Copies = std::map<const Shape*, std::size_t>;

  std::size_t find(std::size_t place);
  std::vector<std::size_t> parts(std::size_t place, Head head, std::size_t arity, std::string_view label);
  void absorb(std::size_t place, Term term, const Bounds& known);
  void absorb(std::size_t place, const Shape* shape, Copies& ancestors);
  void absorb_leaves(std::size_t place, const Shape& shape);
  void merge(std::size_t a, std::size_t b);
  void tidy(std::size_t place);
  const Shape* build(std::size_t place, std::map<std::size_t, Shape*>& done);

  Terms* terms_;
  Shapes* shapes_;
  std::vector<Spot> places_;
  Copies origins_;  ///< Of the shapes that were built.
};

}  // namespace authcheck::symbolic
