#include "model/path/sequences.h"

#include <algorithm>

#include "model/term/pieces.h"

namespace authcheck::symbolic {

Term map_sequences(Path& path, Term value, const Shape* shape,
                   const std::function<Term(Term, const Shape*)>& image) {
  if (is_sequence(shape)) return image(path.resolve(value), shape);
  if (shape->cases.empty() || is_nested(shape)) return path.resolve(value);
  value = path.expose(value);
  const Shape::Case* found =
      value.is(Term::Kind::Compound) ? shape->find(value->head, value->parts.size()) : nullptr;
  if (found == nullptr) return value;
  TermList parts = value->parts;
  for (std::size_t i = 0; i < parts.size(); ++i)
    parts[i] = map_sequences(path, parts[i], found->parts[i], image);
  return path.terms().rebuild(value, std::move(parts));
}

Outline::Outline(Path& path, Term value, const Shape* shape)
    : rest(map_sequences(path, value, shape, [&](Term sequence, const Shape*) {
        if (!sequence.is_string() && !is_list(sequence))
          throw Stuck("a value that may not be a list is used as one");
        lengths.push_back(path.terms().length(sequence));
        return path.terms().unit();
      })) {}

bool starts_with(Terms& terms, Term sequence, Term front) {
  if (sequence.is_string() != front.is_string()) return false;
  const auto row = [&](Term one) { return one.is_string() ? segments(one) : pieces(terms, one); };
  const std::optional<TermList> whole = row(sequence);
  const std::optional<TermList> part = row(front);
  return whole && part && std::ranges::mismatch(*part, *whole).in1 == part->end();
}

bool ends_with(Term list, Term back) {
  return list == back || ((list.is_cons() || list.is(Term::Kind::Append)) && ends_with(list[1], back));
}

}  // namespace authcheck::symbolic
