#include "model/path/held.h"

#include <algorithm>

namespace authcheck::symbolic {
namespace {

/// Whether the value, or a value inside it, is wanted. What is ground is small, and is passed over.
bool has_part(Term value, const std::function<bool(Term)>& wanted) {
  if (value.is_ground()) return false;
  const bool has_parts = value.is(Term::Kind::Compound) || value.is(Term::Kind::Append);
  return wanted(value) ||
         (has_parts && std::ranges::any_of(value->parts, [&](Term part) { return has_part(part, wanted); }));
}

bool has_part(Path& path, const TermList& values, const std::function<bool(Term)>& wanted) {
  return std::ranges::any_of(values, [&](Term value) { return has_part(path.resolve(value), wanted); });
}

/// Whether it is a string or a list of several pieces.
bool is_joined(Term term) {
  return term.is(Term::Kind::Concat) || term.is(Term::Kind::Append) ||
         (term.is_cons() && term->label == "::" && is_list(term));
}

/// A constructor of a shape that is not nested occurs once on the way to any part, so no recursion piles it
/// up.
bool adds_no_level(Path& path, const TermList& held, Term value, const Shape* shape) {
  if (value.is(Term::Kind::Variable) || !has_part(value, &Term::is_data_variable)) return true;
  if (has_part(path, held, [&](Term part) { return part == value; })) return true;
  // A list that a cast has made of pairs is not measured.
  if (is_nested(shape) || (is_sequence(shape) && !is_joined(value))) return false;
  if (value.is(Term::Kind::Append)) return is_uniform(shape) && adds_no_level(path, held, value[1], shape);
  const Shape::Case* found = shape->find(value->head, value->parts.size());
  return found != nullptr && std::ranges::equal(value->parts, found->parts, [&](Term part, const Shape* own) {
           return adds_no_level(path, held, part, own);
         });
}

}  // namespace

void Held::add_calls(const Facts& facts) {
  for (const Call& call : facts.calls) {
    if (call.is_recursive()) values.insert(values.end(), {call.argument, call.result});
  }
}

bool Held::allows_length(Path& path, Term length) const {
  const auto is_within = [&](Term limit) { return path.entails(path.at_most(length, limit)); };
  return kLengths.contains(bounds(path.resolve(length))) || std::ranges::any_of(lengths, is_within) ||
         has_part(path, values,
                  [&](Term part) { return is_joined(part) && is_within(path.terms().length(part)); }) ||
         is_within(path.terms().integer(kMaxLength));
}

bool Held::allows_lengths(Path& path, Term value) const {
  return !has_part(path.resolve(value), [&](Term part) {
    return is_joined(part) && !has_part(path, values, [&](Term own) { return own == part; }) &&
           !allows_length(path, path.terms().length(part));
  });
}

bool Held::allows(Path& path, Term value, const Shape* shape) const {
  return allows_lengths(path, value) && adds_no_level(path, values, path.resolve(value), shape);
}

}  // namespace authcheck::symbolic
