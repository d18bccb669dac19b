// What follows from the shapes of values, by induction on their depth: that one shape includes another, that
// a value is a list, that two can be compared, and what shape an item or a concatenation has.
#pragma once

#include <map>

#include "checker/search/shapes/lattice.h"

namespace authcheck::checker::search {

class ShapeLaws {
 public:
  ShapeLaws(Context& context, Lattice& lattice);

  /// For `Path::advise`.
  bool advise(Path& path, Term question);
  /// Pushes a claim about a value of the shape, if that follows from the claims on its parts.
  bool use(Path& path, Symbol shape, Term value, const std::function<Term(Term)>& claim) {
    return use(path, {shape, context_.theory.boolean(true), claim(x_)},
               {value, value, context_.theory.integer(0)});
  }

 private:
  /// Over `x_`, `y_` and `i_`.
  struct Law {
    Symbol shape;  ///< Of `x_`.
    Term premise, conclusion;
    std::optional<std::size_t> lemma;
  };

  bool advise_on_item(Path& path, Term atom);
  bool use(Path& path, const Law& law, Terms args);
  void prove_from(std::size_t first);
  [[nodiscard]] Terms measure(const Law& law) const;

  Context& context_;
  Lattice& lattice_;
  Term x_, y_, i_;
  std::deque<Law> laws_;
  std::optional<std::size_t> group_;  ///< The first of those that are being proved together.
};

}  // namespace authcheck::checker::search
