// The strings and the lists that a value has outside any tree, such as those of a tuple or an option.
#pragma once

#include <functional>

#include "model/path/path.h"

namespace authcheck::symbolic {

/// Splits the value on each constructor around its sequences, and maps those in order.
Term map_sequences(Path& path, Term value, const Shape* shape,
                   const std::function<Term(Term, const Shape*)>& image);

/// A value, taken apart into its sequences and all else.
struct Outline {
  /// Throws `Stuck` if the value has something else where the shape has a sequence.
  Outline(Path& path, Term value, const Shape* shape);

  TermList lengths;
  Term rest;  ///< With unit in the place of each sequence.
};

/// Whether it is plain, with no split, that the string or the list starts with `front`.
bool starts_with(Terms& terms, Term sequence, Term front);
/// Whether it is plain that the list ends with `back`.
bool ends_with(Term list, Term back);

}  // namespace authcheck::symbolic
