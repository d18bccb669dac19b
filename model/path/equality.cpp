// Equality of values, by unification. An equation that cannot be solved is forgotten.
#include <algorithm>

#include "model/path/path.h"
#include "model/term/pieces.h"

namespace authcheck::symbolic {

using enum Term::Kind;

namespace {

/// Whether the term's outermost constructor is known.
bool is_exposed(Term term) { return !term.is(Append) && !term.is_data_variable(); }

Term join(Terms& terms, std::span<const Term> pieces) {
  return pieces.empty() ? terms.nil() : terms.append(pieces[0], join(terms, pieces.subspan(1)));
}

}  // namespace

bool Path::apart(Term a, Term b) {
  a = resolve(a);
  b = resolve(b);
  if (a == b) return false;
  if (!is_exposed(a) || !is_exposed(b)) {
    if (is_list(a) && is_list(b) &&
        !bounds(terms().subtract(terms().length(a), terms().length(b))).contains(0))
      return true;
    if (is_exposed(a)) std::swap(a, b);
    if (!a.is(Variable) || a->shape->any || !b.is(Compound) || !b->head.is_data()) return false;
    return a->shape->find(b->head, b->parts.size()) == nullptr;
  }
  if (a.is_integer() && b.is_integer()) return !bounds(terms().subtract(a, b)).contains(0);
  if (a.is_string() && b.is_string()) return strings_apart(a, b);
  if (!a.is(Compound) || !b.is(Compound)) return true;
  if (!a->head.is_data() || !b->head.is_data()) return false;
  return a->head != b->head ||
         !std::ranges::equal(a->parts, b->parts, [&](Term x, Term y) { return !apart(x, y); });
}

bool Path::equal(Term a, Term b) {
  a = resolve(a);
  b = resolve(b);
  if (a == b) return true;
  if (apart(a, b)) return false;
  if (a.is_integer() && b.is_integer()) return test(same(a, b));
  if (a.is_string() && b.is_string()) {
    if (segments(a).empty() || segments(b).empty()) return test(same(terms().length(a), terms().length(b)));
    if (terms().length(a).constant() == 1 && terms().length(b).constant() == 1) {
      return test(same(byte_at(a, terms().integer(0)), byte_at(b, terms().integer(0))));
    }
  }
  if (a.is(Compound) && b.is(Compound) && a->head.is_data() && b->head.is_data()) {
    return std::ranges::equal(a->parts, b->parts, [&](Term x, Term y) { return equal(x, y); });
  }
  // Looking at a constructor says more than a difference does.
  for (const auto& [open, other] : {std::pair{a, b}, std::pair{b, a}}) {
    if (!open.is_data_variable() || open->shape->any || other.mentions(open)) continue;
    if (is_exposed(other) || open->shape->cases.empty()) return equal(expose(open), other);
  }
  const auto& differences = facts_.differences;
  if (std::ranges::any_of(differences, [&](const auto& d) {
        return d == std::pair{a, b} || d == std::pair{b, a};
      })) {
    return false;
  }
  const bool holds = choose(2) == 0;
  holds ? unify(a, b) : distinguish(a, b);
  return holds;
}

void Path::unify(Term a, Term b) {
  ++busy_;
  merge(a, b);
  --busy_;
  settle();
}

void Path::distinguish(Term a, Term b) {
  record_difference(a, b);
  settle();
}

void Path::record_difference(Term a, Term b) {
  a = resolve(a);
  b = resolve(b);
  if (a == b) throw Impossible{};
  if (apart(a, b)) return;
  if (a.is_integer() && b.is_integer()) return restrict(negate(same(a, b)));
  if (a.is_string() && b.is_string()) {
    TermList left = segments(a);
    TermList right = segments(b);
    while (!left.empty() && !right.empty() && left.back() == right.back()) left.pop_back(), right.pop_back();
    const auto [rest_a, rest_b] = std::ranges::mismatch(left, right);
    a = terms().concat(std::span(rest_a, left.end()));
    b = terms().concat(std::span(rest_b, right.end()));
    if (segments(a).empty() || segments(b).empty()) {
      return restrict(negate(same(terms().length(a), terms().length(b))));
    }
    if (a.is(Byte) && b.is(Byte)) return record_difference(a[0], b[0]);
  }
  if (a.is(Compound) && b.is(Compound) && a->head.is_data() && b->head.is_data()) {
    const auto [x, y] = std::ranges::mismatch(a->parts, b->parts);
    if (std::equal(x + 1, a->parts.end(), y + 1)) return record_difference(*x, *y);
  }
  facts_.differences.emplace_back(a, b);
}

void Path::merge(Term a, Term b) {
  a = resolve(a);
  b = resolve(b);
  if (a == b) return;
  if (a.is_data_variable() && b.is_data_variable()) {
    // The variable that stays is the one with the smaller shape, or else the older one.
    if (a->constant < b->constant) std::swap(a, b);
    if (!includes(a->shape, b->shape) && includes(b->shape, a->shape)) std::swap(a, b);
    return merge_variable(a, b);
  }
  if (a.is_data_variable()) return merge_variable(a, b);
  if (b.is_data_variable()) return merge_variable(b, a);
  if (a.is(Append) || b.is(Append)) return merge_lists(a, b);
  if (a.is_integer() && b.is_integer()) return restrict(same(a, b));
  if (a.is_string() && b.is_string()) return merge_strings(a, b);
  if (!a.is(Compound) || !b.is(Compound)) throw Impossible{};
  // One function or map has many spellings.
  if (!a->head.is_data() || !b->head.is_data()) return;
  if (a->head != b->head || a->parts.size() != b->parts.size()) throw Impossible{};
  for (std::size_t i = 0; i < a->parts.size(); ++i) merge(a[i], b[i]);
}

void Path::merge_variable(Term variable, Term value) {
  if (value.mentions(variable)) {
    if (is_list(variable->shape) && is_list(value)) merge_lists(variable, value);
    return;
  }
  // Lengths and appends of the variable need a list in its place.
  const bool listed = value.is(Variable) ? is_list(value->shape)
                                         : value.is(Append) || value.is_cons() || value.constant() == 0;
  if (!listed && is_list(variable->shape)) return merge(expose(variable), value);
  if (value.is_cons() && is_list(variable->shape)) return merge(expose_as_cons(variable), value);
  bind(variable, value);
  constrain(value, variable->shape);
}

/// Assumes that a list variable is not empty.
Term Path::expose_as_cons(Term variable) {
  const Shape::Case* cons = variable->shape->cons();
  if (cons == nullptr) throw Impossible{};
  const Term first = fresh(cons->parts[0], variable->label);
  const Term list = terms().compound({}, {first, fresh(cons->parts[1], variable->label)}, cons->label);
  bind(variable, list);
  return list;
}

/// Solves an equation between lists from both ends, as for words.
void Path::merge_lists(Term a, Term b) {
  if (a.constant() == 0 || b.constant() == 0) {
    if (a.is(Append) || b.is(Append)) {
      const Term list = a.is(Append) ? a : b;
      for (const Term part : list->parts) merge(part, terms().nil());
      return;
    }
  }
  const TermList left = pieces(terms(), a).value_or(TermList{});
  const TermList right = pieces(terms(), b).value_or(TermList{});
  if (left.empty() || right.empty()) return;
  const auto front = [&](const TermList& all) { return join(terms(), std::span(all).first(all.size() - 1)); };
  const auto back = [&](const TermList& all) { return join(terms(), std::span(all).subspan(1)); };
  const auto as_long = [&](Term x, Term y) { return entails(same(terms().length(x), terms().length(y))); };
  restrict(same(terms().length(a), terms().length(b)));
  if (resolve(a) != a || resolve(b) != b) return merge(a, b);
  if (as_long(left.back(), right.back()) && left.size() + right.size() > 2) {
    merge(left.back(), right.back());
    return merge(front(left), front(right));
  }
  if (as_long(left[0], right[0]) && left.size() + right.size() > 2) {
    merge(left[0], right[0]);
    return merge(back(left), back(right));
  }
  if (++word_splits_ > kMaxWordSplits) return;
  if (!left[0].is(Variable) || !right[0].is(Variable)) {
    expose(left[0].is(Variable) ? left[0] : right[0]);
    return merge(a, b);
  }
  const bool shorter = test(at_most(terms().length(left[0]), terms().length(right[0])));
  const Term whole = resolve(shorter ? right[0] : left[0]);
  const Term part = resolve(shorter ? left[0] : right[0]);
  if (whole.is(Variable) && !part.mentions(whole)) {
    if (!is_uniform(whole->shape)) return;
    bind(whole, terms().append(part, fresh(whole->shape, whole->label)));
    constrain(part, whole->shape);
  }
  merge(a, b);
}

}  // namespace authcheck::symbolic
