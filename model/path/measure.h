// Measures of values, on which termination and induction rest.
#pragma once

#include <cstdint>
#include <vector>

#include "model/path/path.h"
#include "model/term/position.h"

namespace authcheck::symbolic {

/// A number that a part of a value has, and that is bounded below. OCaml's integers are bounded both ways.
struct Measure {
  enum class Kind : std::uint8_t {
    Weight,  ///< The number of compounds in it, plus the lengths of its strings.
    Length,  ///< Of a list.
    Value,
    Negation,
  };
  Kind kind;
  Position position;

  auto operator<=>(const Measure&) const = default;
};

/// Those that can differ between values of the shape.
std::vector<Measure> measures_of(const Shape* shape);

/// Reads measures as integer terms. Readings can be compared for as long as the path learns nothing new.
class Scale {
 public:
  explicit Scale(Path& path) : path_(&path) {}

  /// Null if the value has no such part, or the part has no such measure.
  Term read(const Measure& measure, Term value);

 private:
  Term weight(Term term);

  Path* path_;
  TermMap<Term> weights_;
};

}  // namespace authcheck::symbolic
