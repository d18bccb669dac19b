// From examples to patterns and shapes. Nothing here is trusted.
#pragma once

#include <functional>

#include "model/eval/symbolic/run.h"

namespace authcheck::checker::guess {

using symbolic::Position;
using symbolic::Shape;
using symbolic::Term;
using symbolic::TermList;

/// Gives a hole for the examples at a position. It must give one if it is `forced`, and else may give null.
using HoleMaker = std::function<Term(const TermList& examples, const Position& position, bool forced)>;

/// What the examples have in common, with a hole wherever they differ or `make_hole` wants one.
Term generalize(symbolic::Terms& terms, const TermList& examples, const HoleMaker& make_hole);

/// A natural set of values that has the examples: all integers for some integers, and so on. Where an example
/// is one of `opaque`, it has every value.
const Shape* widen(symbolic::Context& context, const TermList& examples, const TermList& opaque = {});
/// The values with the outermost constructors of the examples, and any parts.
const Shape* widen_to_constructors(symbolic::Context& context, const TermList& examples);

bool contains(Term whole, Term part);
/// The elements, if the term is a list that is known in full.
std::optional<TermList> elements(Term list);
/// Those at which `wanted` holds, outermost, looking into plain blocks only.
std::vector<Position> positions(Term term, const std::function<bool(Term)>& wanted);
bool is_function(Term term);

/// Runs code on known values. Throws `Stuck`, which names `what`, unless it returns.
void on_examples(symbolic::Engine& engine, const std::string& what,
                 const std::function<void(symbolic::Run&)>& work);

}  // namespace authcheck::checker::guess
