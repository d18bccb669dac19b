// Patterns: terms whose variables are holes. A guess about a backend is made of them, and of formulas over
// holes.
#pragma once

#include <algorithm>

#include "obligations/relation/world.h"

namespace authcheck::obligations {

using Holes = logic::TermMap<logic::Term>;

/// The holes that have a fixed meaning are known by their names.
inline logic::Term hole(logic::Theory& theory, std::string_view name) {
  return theory.variable(logic::Sort::Value, name, -1);
}

/// Throws `logic::Malformed` if a hole has no value. So a guess can speak of nothing but what it is given.
logic::Term fill(logic::Term pattern, const Holes& holes);
/// That the value has the form of the pattern. `found` gains the holes that it lacks. A cell fits only
/// itself.
logic::Term fits(translate::Body& body, logic::Term pattern, logic::Term value, Holes& found);

/// The number of the cell, if the value is one.
std::optional<translate::Cell> cell_of(const translate::Translator& translator, logic::Term value);
bool holds_cell(const translate::Translator& translator, logic::Term value);
/// What a goal may keep of a value. A copy of a cell would miss later writes, so nothing can look into a
/// value that has held one.
logic::Term kept(translate::Translator& translator, logic::Term value);

/// A new cell, whose one field is 0.
translate::Cell new_flag(translate::Body& body);

/// Each partial application is a moment, so neither its time nor the number of its calls can matter.
logic::Term apply_purely(translate::Body& body, logic::Term function, logic::Args arguments);

inline logic::Term part(std::size_t index, std::size_t size, logic::Term tuple) {
  return field(tuple.theory().tuple_of(size), index, tuple);
}
inline logic::Term text_of(logic::Term value) { return logic::make(logic::Op::ToString, {value}); }
inline logic::Term returning(logic::Term value) {
  return logic::make({logic::Op::Block, logic::kReturned}, {value});
}

}  // namespace authcheck::obligations
