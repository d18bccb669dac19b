// Whether a value is within the bound on memory, given some that are.
//
// A variable is within it by its shape. A term that is made of variables need not be: `x ^ y` may have 2^58
// bytes. So it is compared with the terms that are known to be held.
#pragma once

#include "model/path/path.h"

namespace authcheck::symbolic {

/// What is known to be within the bound. The terms may be stale.
struct Held {
  TermList values;
  TermList lengths;  ///< Integers that are at most `kMaxLength`.

  /// Adds the argument and the result of each recursive call that is a fact.
  void add_calls(const Facts& facts);

  /// Whether the integer is at most `kMaxLength`.
  bool allows_length(Path& path, Term length) const;
  /// Whether that is so of each string and each list in the value.
  bool allows_lengths(Path& path, Term value) const;
  /// Whether the value also adds no level to a tree. It has the shape.
  bool allows(Path& path, Term value, const Shape* shape) const;
};

}  // namespace authcheck::symbolic
