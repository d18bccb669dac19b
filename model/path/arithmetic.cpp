// Linear facts. Bounds on one unknown go into its shape, equations are solved where they can be, and the
// solver sees only what is left.
#include <algorithm>

#include "model/path/path.h"
#include "model/term/depth.h"

namespace authcheck::symbolic {

using enum Term::Kind;
using enum Constraint::Kind;

namespace {

/// An integer term as a sum, also if it is one unknown.
struct Linear {
  explicit Linear(Term term)
      : atoms(term.is(Sum) ? term->parts : TermList{term}),
        coefficients(term.is(Sum) ? term->coefficients : std::vector<Number>{1}),
        constant(term.is(Sum) ? term->constant : 0) {}

  TermList atoms;
  std::vector<Number> coefficients;
  Number constant;
};

/// The constraints that share an unknown with those of `slice`, directly or not, and those of `slice`.
std::vector<Constraint> connected(std::vector<Constraint> slice, std::vector<Constraint>& others) {
  TermList variables;
  for (std::size_t done = 0; done < slice.size(); ++done) {
    const std::size_t before = variables.size();
    collect_variables(slice[done].term, variables);
    const auto fresh = std::span(variables).subspan(before);
    std::erase_if(others, [&](const Constraint& other) {
      const bool shares = std::ranges::any_of(fresh, [&](Term v) { return other.term.mentions(v); });
      if (shares) slice.push_back(other);
      return shares;
    });
  }
  return slice;
}

}  // namespace

/// Divides by the common factor, and answers if bounds alone decide the constraint.
std::optional<bool> Path::normalize(Constraint& constraint) {
  constraint.term = resolve(constraint.term);
  const Interval range = bounds(constraint.term);
  if (constraint.kind == NotNegative) {
    if (range.low >= 0 || range.high < 0) return range.low >= 0;
  } else if (range.is_point() || !range.contains(0)) {
    return range.contains(0) == (constraint.kind == Zero);
  }
  const Linear sum(constraint.term);
  Number factor = 0;
  for (const Number coefficient : sum.coefficients) factor = gcd(factor, coefficient);
  if (factor == 0) return std::nullopt;
  if (constraint.kind != NotNegative) {
    if (sum.constant % factor != 0) return constraint.kind == NotZero;
    if (sum.coefficients[0] < 0) factor = -factor;
  }
  if (factor == 1) return std::nullopt;
  constraint.term = terms().integer(factor < 0 ? sum.constant / factor : floor_divide(sum.constant, factor));
  for (std::size_t i = 0; i < sum.atoms.size(); ++i) {
    constraint.term = terms().combine(constraint.term, sum.coefficients[i] / factor, sum.atoms[i]);
  }
  return std::nullopt;
}

Constraint Path::negate(Constraint constraint) {
  if (constraint.kind == NotNegative)
    return {NotNegative, terms().subtract(terms().integer(-1), constraint.term)};
  return {constraint.kind == Zero ? NotZero : Zero, constraint.term};
}

void Path::restrict(Term integer, Interval range) {
  if (range.empty()) throw Impossible{};
  if (range.contains(bounds(resolve(integer)))) return;
  if (range.is_point()) return restrict(same(integer, terms().integer(range.low)));
  restrict(at_most(terms().integer(range.low), integer));
  restrict(at_most(integer, terms().integer(range.high)));
}

/// Replaces an integer variable, or the string variable under a length, by one with these bounds.
void Path::narrow(Term atom, Interval range) {
  if (range.empty()) throw Impossible{};
  if (atom.is(Variable)) return bind(atom, fresh(shapes().integers(range), atom->label));
  bind(atom[0], fresh(shapes().strings(range, atom[0]->shape->alphabet), atom[0]->label));
}

void Path::restrict(Constraint constraint) {
  if (const auto decided = normalize(constraint)) {
    if (*decided) return;
    throw Impossible{};
  }
  const Linear sum(constraint.term);
  if (sum.atoms.size() == 1) {
    const Term atom = sum.atoms[0];
    const Interval old = bounds(atom);
    const Number pivot = -sum.constant * sum.coefficients[0];
    Interval range = old;
    if (constraint.kind == Zero) range = {pivot, pivot};
    if (constraint.kind == NotNegative) (sum.coefficients[0] > 0 ? range.low : range.high) = pivot;
    if (constraint.kind == NotZero && pivot == old.low) ++range.low;
    if (constraint.kind == NotZero && pivot == old.high) --range.high;
    if (range == old) return keep(constraint);
    if (atom.is(Variable) || atom[0].is_string()) return narrow(atom, range);
    if (range.high > 0) return keep(constraint);
    if (!atom[0]->shape->has_nil()) throw Impossible{};
    return bind(atom[0], terms().nil());
  }
  for (std::size_t i = sum.atoms.size(); constraint.kind == Zero && i-- > 0;) {
    const Term variable = sum.atoms[i];
    const Number coefficient = sum.coefficients[i];
    if (!variable.is(Variable) || (coefficient != 1 && coefficient != -1)) continue;
    const Term value = terms().combine(variable, -coefficient, constraint.term);
    bind(variable, value);
    return restrict(value, variable->shape->range);
  }
  // If the constraint can hold only at an end of the sum's bounds, every unknown is at an end of its own.
  const Interval range = bounds(constraint.term);
  if (constraint.kind != NotZero && (range.high == 0 || (constraint.kind == Zero && range.low == 0))) {
    for (std::size_t i = 0; i < sum.atoms.size(); ++i) {
      const Interval own = bounds(sum.atoms[i]);
      const Number end = (sum.coefficients[i] > 0) == (range.high == 0) ? own.high : own.low;
      restrict(sum.atoms[i], {end, end});
    }
    return;
  }
  keep(constraint);
}

/// Stores a constraint, unless it joins with one about the same sum into something simpler.
void Path::keep(Constraint constraint) {
  auto& constraints = facts_.constraints;
  for (auto other = constraints.begin(); other != constraints.end(); ++other) {
    if (other->term->variables != constraint.term->variables) continue;
    const auto gap = terms().subtract(constraint.term, other->term).constant();
    const auto room = terms().add(constraint.term, other->term).constant();
    if (constraint.kind == other->kind && gap == 0) return;
    if (constraint.kind == NotNegative && other->kind == NotNegative) {
      if (gap && *gap < 0) other->term = constraint.term;
      if (gap) return;
      if (!room || *room > 0) continue;
      if (*room < 0) throw Impossible{};
      constraints.erase(other);
      return restrict({Zero, constraint.term});
    }
    if (gap != 0 && room != 0) continue;
    // `t = 0` and `-t = 0` say the same. Stored facts may have either sign, once their variables are renamed.
    if (constraint.kind == other->kind) return;
    if (constraint.kind != NotNegative && other->kind != NotNegative) throw Impossible{};
    const auto [order, exact] =
        constraint.kind == NotNegative ? std::pair{constraint, *other} : std::pair{*other, constraint};
    constraints.erase(other);
    return restrict(exact.kind == Zero ? exact : Constraint{NotNegative, terms().add(order.term, -1)});
  }
  constraints.push_back(constraint);
}

bool Path::possible(Constraint constraint) {
  if (const auto decided = normalize(constraint)) return *decided;
  std::vector<Constraint> others = facts_.constraints;
  const std::vector<Constraint> slice = connected({constraint}, others);
  return slice.size() == 1 || context_->oracle->satisfiable(slice);
}

void Path::assume(Constraint constraint) {
  restrict(constraint);
  settle();
}

bool Path::entails(Constraint constraint) { return !possible(negate(constraint)); }

bool Path::test(Constraint constraint) {
  if (!possible(constraint)) return false;
  if (entails(constraint)) {
    // An equation that is stated gets solved, which one that is only implied does not.
    if (constraint.kind == Zero) assume(constraint);
    return true;
  }
  const bool holds = choose(2) == 0;
  assume(holds ? constraint : negate(constraint));
  return holds;
}

bool Path::within(Term integer, Interval range) {
  integer = resolve(integer);
  return range.contains(bounds(integer)) || (entails(at_most(terms().integer(range.low), integer)) &&
                                             entails(at_most(integer, terms().integer(range.high))));
}

Interval Path::known_bounds(Term integer) {
  Interval range = bounds(resolve(integer));
  for (const Number floor : {0, 1}) {
    if (range.low < floor && within(integer, {floor, range.high})) range.low = floor;
  }
  for (const Number ceiling : {kMaxDepthCount, kMaxLength}) {
    if (range.high > ceiling && !within(integer, {range.low, ceiling})) break;
    range.high = std::min(range.high, ceiling);
  }
  return range;
}

void Path::check() {
  for (std::vector<Constraint> others = facts_.constraints; !others.empty();) {
    const Constraint last = others.back();
    others.pop_back();
    const std::vector<Constraint> slice = connected({last}, others);
    if (slice.size() > 1 && !context_->oracle->satisfiable(slice)) throw Impossible{};
  }
}

}  // namespace authcheck::symbolic
