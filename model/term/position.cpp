#include "model/term/position.h"

namespace authcheck::symbolic {
namespace {

constexpr std::size_t kMaxDepth = 100;

void collect(const Shape* shape, Position& here, std::vector<Position>& found) {
  if (shape->any || shape->alternatives() != 1 || here.size() == kMaxDepth) return found.push_back(here);
  if (shape->is_string() || (shape->is_range() && !shape->range.is_point())) return found.push_back(here);
  for (const Shape::Case& only : shape->cases) {
    for (std::size_t i = 0; i < only.parts.size(); ++i) {
      here.push_back(i);
      collect(only.parts[i], here, found);
      here.pop_back();
    }
  }
}

}  // namespace

Term part_at(Term term, const Position& position) {
  for (const std::size_t index : position) {
    if (!term.is(Term::Kind::Compound) || index >= term->parts.size()) return {};
    term = term[index];
  }
  return term;
}

Term replace_at(Terms& terms, Term term, std::span<const std::size_t> position, Term replacement) {
  if (position.empty()) return replacement;
  if (!term.is(Term::Kind::Compound)) throw Stuck("a value is nested too deeply");
  TermList parts = term->parts;
  parts.at(position[0]) = replace_at(terms, parts.at(position[0]), position.subspan(1), replacement);
  return terms.rebuild(term, std::move(parts));
}

const Shape* shape_at(const Shape* shape, const Position& position) {
  for (const std::size_t index : position) shape = shape->cases[0].parts[index];
  return shape;
}

std::vector<Position> open_positions(const Shape* shape) {
  Position here;
  std::vector<Position> found;
  collect(shape, here, found);
  return found;
}

}  // namespace authcheck::symbolic
