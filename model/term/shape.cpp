#include "model/term/shape.h"

#include <algorithm>
#include <set>

namespace authcheck::symbolic {

using enum Term::Kind;

namespace {

bool subset(const Alphabet& inner, const Alphabet& outer) { return (inner & ~outer).none(); }

bool covers_ground(const Shape* shape, Term term) {
  if (shape->any || shape->has_constant(term)) return true;
  if (const auto value = term.constant()) return shape->range.contains(*value);
  if (term.is(Text)) {
    return shape->length.contains(static_cast<Number>(term->text.size())) &&
           subset(alphabet(term), shape->alphabet);
  }
  const Shape::Case* found = shape->find(term->head, term->parts.size());
  return found != nullptr && std::ranges::equal(found->parts, term->parts, covers_ground);
}

using ShapePairs = std::set<std::pair<const Shape*, const Shape*>>;

/// Values are finite, so a pair that is met again may be assumed.
bool includes(const Shape* outer, const Shape* inner, ShapePairs& assumed) {
  if (outer == inner || outer->any) return true;
  if (inner->any || !outer->range.contains(inner->range) || !outer->length.contains(inner->length))
    return false;
  if (!inner->length.empty() && !subset(inner->alphabet, outer->alphabet)) return false;
  if (!std::ranges::all_of(inner->constants, [&](Term t) { return covers_ground(outer, t); })) return false;
  if (inner->cases.empty() || !assumed.emplace(outer, inner).second) return true;
  return std::ranges::all_of(inner->cases, [&](const Shape::Case& small) {
    const Shape::Case* large = outer->find(small.head, small.parts.size());
    return large != nullptr && std::ranges::equal(large->parts, small.parts,
                                                  [&](auto* a, auto* b) { return includes(a, b, assumed); });
  });
}

class HeadFinder {
 public:
  explicit HeadFinder(std::function<void(Head)> visit) : visit_(std::move(visit)) {}

  void search(Term term) {
    if (!seen_.insert(term.operator->()).second) return;
    if (term.is(Term::Kind::Variable)) search(term->shape);
    if (term.is(Term::Kind::Compound)) visit_(term->head);
    for (const Term part : term->parts) search(part);
  }

 private:
  void search(const Shape* shape) {
    if (!seen_.insert(shape).second) return;
    if (shape->any) visit_({Head::Kind::Refused});
    for (const Term constant : shape->constants) search(constant);
    for (const Shape::Case& alternative : shape->cases) {
      visit_(alternative.head);
      for (const Shape* part : alternative.parts) search(part);
    }
  }

  std::function<void(Head)> visit_;
  std::set<const void*> seen_;
};

}  // namespace

void for_each_head(Term term, const std::function<void(Head)>& visit) { HeadFinder(visit).search(term); }

bool Shape::has_constant(Term constant) const {
  return std::ranges::find(constants, constant) != constants.end();
}

bool Shape::has_nil() const {
  return range.contains(0) || std::ranges::any_of(constants, [](Term t) { return t.constant() == 0; });
}

const Shape::Case* Shape::find(Head head, std::size_t arity) const {
  const auto found =
      std::ranges::find_if(cases, [&](const Case& c) { return c.head == head && c.parts.size() == arity; });
  return found == cases.end() ? nullptr : &*found;
}

Alphabet alphabet(Term string) {
  Alphabet bytes;
  if (string.is(Variable)) return string->shape->alphabet;
  if (string.is(Byte)) {
    const Interval codes = bounds(string[0]).meet(kBytes);
    for (Number code = codes.low; code <= codes.high; ++code) bytes.set(static_cast<std::size_t>(code));
    return bytes;
  }
  for (const char byte : string->text) bytes.set(static_cast<unsigned char>(byte));
  for (const Term part : string->parts) bytes |= alphabet(part);
  return bytes;
}

bool is_list(const Shape* shape) {
  for (std::set<const Shape*> seen; seen.insert(shape).second; shape = shape->cons()->parts[1]) {
    const bool has_cons = shape->cons() != nullptr;
    const std::size_t expected = (has_cons ? 1U : 0U) + (shape->has_nil() ? 1U : 0U);
    if (shape->any || shape->alternatives() != expected || !Interval{0, 0}.contains(shape->range))
      return false;
    if (!has_cons) break;
  }
  return true;
}

bool is_list(Term term) {
  while (term.is_cons() || term.is(Append)) term = term[1];
  return term.is_data_variable() ? is_list(term->shape) : term.constant() == 0;
}

bool is_uniform(const Shape* shape) {
  return shape->has_nil() && shape->cons() != nullptr && includes(shape, shape->cons()->parts[1]);
}

bool is_sequence(const Shape* shape) {
  return shape->is_string() || (shape->cons() != nullptr && shape->cons()->label == "::" && is_list(shape));
}

bool is_nested(const Shape* shape) {
  std::set<const Shape*> seen;
  const std::function<bool(const Shape*)> leads_back = [&](const Shape* part) {
    return part == shape ||
           (seen.insert(part).second && std::ranges::any_of(part->cases, [&](const Shape::Case& one) {
              return std::ranges::any_of(one.parts, leads_back);
            }));
  };
  return shape->any || std::ranges::any_of(shape->cases, [&](const Shape::Case& one) {
           return is_sequence(shape) ? leads_back(one.parts[0]) : std::ranges::any_of(one.parts, leads_back);
         });
}

Term size_of(Terms& terms, Term term) {
  if (term.is_integer()) return term;
  return term.is_string() || is_list(term) ? terms.length(term) : Term();
}

bool includes(const Shape* outer, const Shape* inner) {
  ShapePairs assumed;
  return includes(outer, inner, assumed);
}

bool covers(Terms& terms, const Shape* shape, Term term, const RangeCheck& within) {
  if (shape->any) return true;
  if (term.is_ground()) return covers_ground(shape, term);
  if (term.is_integer()) return !shape->range.empty() && within(term, shape->range);
  if (term.is_string()) {
    Interval length = shape->length;
    if (length.empty() || !subset(alphabet(term), shape->alphabet)) return false;
    if (length.high == kMaxLength) length.high = std::max(kMaxLength, bounds(terms.length(term)).high);
    return within(terms.length(term), length);
  }
  if (term.is(Variable)) return includes(shape, term->shape);
  if (term.is(Append)) {
    // Walk the front and the shape together. Wherever the front may end, the back must fit.
    const Shape* front = term[0]->shape;
    for (ShapePairs seen; !shape->any && seen.emplace(shape, front).second;) {
      if (front->has_nil() && !covers(terms, shape, term[1], within)) return false;
      if (front->cons() == nullptr) break;
      if (shape->cons() == nullptr || !includes(shape->cons()->parts[0], front->cons()->parts[0]))
        return false;
      shape = shape->cons()->parts[1];
      front = front->cons()->parts[1];
    }
    return true;
  }
  const Shape::Case* found = shape->find(term->head, term->parts.size());
  return found != nullptr && std::ranges::equal(found->parts, term->parts, [&](const Shape* s, Term t) {
           return covers(terms, s, t, within);
         });
}

const Shape* Shapes::integers(Interval range) {
  const Shape*& known = integers_[{range.low, range.high}];
  if (known == nullptr) known = &shapes_.emplace_back(Shape{.range = range});
  return known;
}

const Shape* Shapes::strings(Interval length, const Alphabet& alphabet) {
  length = length.meet(alphabet.none() ? Interval{0, 0} : kLengths);
  auto& known = strings_[{length.low, length.high}];
  const auto found = std::ranges::find(known, alphabet, &Shape::alphabet);
  if (found != known.end()) return *found;
  return known.emplace_back(&shapes_.emplace_back(Shape{.length = length, .alphabet = alphabet}));
}

const Shape* Shapes::list_of(Terms& terms, const Shape* element) {
  const Shape*& known = lists_[element];
  if (known == nullptr) {
    Shape* list = blank();
    *list = {
        .constants = {terms.nil()}, .cases = {{{}, {element, list}, "::"}}, .has_cell = element->has_cell};
    known = list;
  }
  return known;
}

const Shape* Shapes::option_of(Terms& terms, const Shape* value) {
  const Shape*& known = options_[value];
  if (known == nullptr) {
    known = &shapes_.emplace_back(
        Shape{.constants = {terms.none()}, .cases = {{{}, {value}, "Some"}}, .has_cell = value->has_cell});
  }
  return known;
}

}  // namespace authcheck::symbolic
