// From examples to patterns and formulas.
#pragma once

#include "checker/search/path/context.h"
#include "obligations/codec/pattern.h"

namespace authcheck::checker::search {

/// The examples do not show how the backend works.
using NoGuess = logic::Malformed;

/// What all the examples have in common. `image` is offered their parts at each place, from the outside in,
/// and gives a hole or null. It must give one if they differ there.
Term common_pattern(const Terms& examples, const std::function<Term(const Terms&, bool differ)>& image);
/// The term, with each first of a pair replaced by the second.
Term replaced(Term term, const obligations::Holes& pairs);
/// The branches of its outermost `If`s.
Terms leaves_of(Term value);
/// That `value` is built as the example is. Its integers count only if it `is_exact`, and its strings never.
Term is_like(Term example, Term value, bool is_exact);

bool is_function(const translate::Translator& translator, Term value);
bool is_map(Term value);

}  // namespace authcheck::checker::search
