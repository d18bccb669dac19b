// Positions inside terms.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "model/term/shape.h"

namespace authcheck::symbolic {

/// The way from a term down to one of its parts.
using Position = std::vector<std::size_t>;

/// Null if the term has no such part.
Term part_at(Term term, const Position& position);
Term replace_at(Terms& terms, Term term, std::span<const std::size_t> position, Term replacement);
/// For a position among `open_positions`.
const Shape* shape_at(const Shape* shape, const Position& position);
/// The positions at which values of the shape can differ, outermost.
std::vector<Position> open_positions(const Shape* shape);

}  // namespace authcheck::symbolic
