// How the sizes of a function's results compare with those of its arguments: "the parser leaves no more of
// the stream than it was given". A recursion that goes on with such a result ends only because of that.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "model/path/path.h"
#include "model/term/position.h"

namespace authcheck::symbolic {

/// The size of an integer is its value, and that of a string or a list its length.
class SizeBounds {
 public:
  /// For each call, the number of its function and its argument.
  using Calls = std::vector<std::pair<std::size_t, Term>>;
  /// One path through the body of a function.
  struct Trace {
    Facts facts;
    Term argument, result;
    Calls calls;
  };

  explicit SizeBounds(Context& context) : context_(&context) {}

  /// Guesses the bounds of a function, unless it is known. The traces must cover every argument of the shape.
  bool add(std::size_t function, const Shape* argument, const Shape* result,
           const std::vector<Trace>& traces);
  /// Drops guesses until each trace meets the rest, given that its calls do. By induction on the depth of
  /// calls, they then hold of every call that returns.
  void settle();
  void assume(Path& path, const Calls& calls) const;

 private:
  /// `factor * result + offset <= limit`, or with `sign` -1 the same for the negated sizes.
  struct Bound {
    Position result, limit;
    Number sign = 1, factor = 1, offset = 0;
    /// If set, the bound is claimed only where it holds of this part of the argument in the place of the
    /// result. The empty position stands for 1.
    std::optional<Position> premise;
  };
  struct Function {
    const std::vector<Trace>* traces;
    std::vector<Bound> bounds;
  };

  static std::optional<Constraint> compare(Path& path, const Bound& bound, Term size, Term argument);
  static std::optional<Constraint> premise_of(Path& path, const Bound& bound, Term argument);
  [[nodiscard]] bool holds(const Bound& bound, const Trace& trace) const;

  Context* context_;
  std::map<std::size_t, Function> functions_;
};

}  // namespace authcheck::symbolic
