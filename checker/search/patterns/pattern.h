// Patterns: what some rows of terms have in common. They are guesses, made by joining one sample after
// another.
#pragma once

#include <optional>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

/// The rows that are `values`, for any values of `variables` that satisfy `facts`. A `Call` among the values
/// is followed by its result, and the facts say that it ends and gives that.
struct Pattern {
  Terms values;
  Terms variables;
  Terms facts;
  int joins = 0;
};

/// What a join keeps, beside all common structure.
struct Style {
  /// It looks for sums and doubles too, where it compares two integers.
  bool is_rich = false;
  /// It keeps what the first sample says differs, unless that compares one of these with another atom.
  std::optional<Terms> differences_but;
  Terms wholes;    ///< Each of these becomes a variable, whatever is known of it.
  Terms gathered;  ///< What the calls in it have gathered, where that is the same as another of its values.
  Terms accumulators;  ///< The values in the sample that calls are building up.
};

/// A pattern that covers the old one, if there is one, and the normal terms of the sample.
Pattern widened(const Pattern* old, Path& path, const Terms& sample, const Style& style);

/// Finds the values of a pattern's variables, a few of its terms at a time.
class Matcher {
 public:
  Matcher(Path& path, const Pattern& pattern)
      : path_(&path), pattern_(&pattern), values_(pattern.variables.size()) {}

  /// Answers false if they plainly do not fit.
  bool add(Term pattern, Term term);
  /// The values, if all the terms fit and the formula holds of them. By default that is the facts.
  std::optional<Terms> finish(Term formula = {});

 private:
  Term& value_of(Term variable);
  std::optional<bool> add_sequence(Term pattern, Term term);

  Path* path_;
  const Pattern* pattern_;
  Terms values_;
  std::vector<std::pair<Term, Term>> waiting_;
  std::vector<std::pair<Term, Term>> computed_;  ///< These are compared once all variables have their values.
  Terms equations_;
};

std::optional<Terms> match(Path& path, const Pattern& pattern, const Terms& sample, Term formula = {});

/// A string or a list as a row of pieces. Short constants are taken byte by byte, and a list's tail is its
/// last piece.
Terms pieces_of(Term sequence);
Term of_pieces(logic::Theory& theory, logic::Sort sort, Args pieces);
inline bool is_spelt_list(Term term) {
  return term.is(Op::Append) || (term.is(Op::Block) && term->symbol == logic::kCons);
}
/// Whether the shape of a list says something of its items that code may rely on: a length, or a set of
/// polymorphic variants, since a match on those may have a wildcard that only their type rules out.
bool tells_of_items(const logic::Theory& theory, Symbol shape, int depth = 0);
inline bool is_denial(Term formula) {
  return formula.is(Op::If) && formula[1].is_false() && formula[2].is_true();
}
inline bool is_model(Term term) {
  return term.is(Op::Block) &&
         term.theory().constructors()[term->symbol].family == logic::Constructor::Family::Model;
}
/// Whether it is a block that only groups values.
bool is_tuple(Term term);
/// Whether it is a block that says how something has turned out, such as `Some`.
bool is_outcome(Term term);

/// An integer that a join compares with others: over the new variables, and as each side has it.
struct Quantity {
  Term general;
  std::array<Term, 2> sides;
  bool is_size;
  bool is_answer;  ///< It is all the result of a function that may give a Boolean.
};
/// Sums that are 0 on both sides.
Terms common_equations(logic::Theory& theory, const std::vector<Quantity>& quantities);
/// The linear equations and the simple inequalities that hold on both sides.
Terms common_constraints(const std::vector<Quantity>& all, std::array<Path*, 2> paths, const Style& style,
                         bool is_first);

}  // namespace authcheck::checker::search
