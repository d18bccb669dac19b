#include "checker/prove/goals/backend/pattern.h"

#include <algorithm>

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;

namespace {

std::size_t number_of(Term hole) { return static_cast<std::size_t>(hole->constant); }

}  // namespace

Term hole(Context& context, std::size_t number, std::string_view name) {
  return context.terms.variable(static_cast<std::uint32_t>(number), context.shapes.any(), name);
}

bool has_hole(Term pattern, std::size_t number) {
  if (pattern.is(Term::Kind::Variable)) return number_of(pattern) == number;
  return !pattern.is_ground() &&
         std::ranges::any_of(pattern->parts, [&](Term part) { return has_hole(part, number); });
}

Term fill(Terms& terms, Term pattern, const std::function<Term(std::size_t)>& filling) {
  return terms.substitute(pattern, [&](Term hole) {
    const Term value = filling(number_of(hole));
    if (!value) throw Stuck("a part of the backend's state is not known");
    return value;
  });
}

bool match(Path& path, Term pattern, Term value, TermList& found) {
  if (pattern.is(Term::Kind::Variable)) {
    Term& known = found.at(number_of(pattern));
    if (!known) known = value;
    return path.resolve(known) == path.resolve(value);
  }
  if (path.resolve(value) == pattern) return true;
  value = path.expose(value);
  if (!pattern.is(Term::Kind::Compound)) return !value.is_data_variable() && path.equal(value, pattern);
  return value.is(Term::Kind::Compound) && value->head == pattern->head &&
         std::ranges::equal(pattern->parts, value->parts,
                            [&](Term expected, Term part) { return match(path, expected, part, found); });
}

Term untouchable(Terms& terms, std::string_view cause) {
  return terms.compound({Head::Kind::Refused}, {}, cause);
}

}  // namespace authcheck::obligations::inline by_paths
