#include "checker/search/backend/digits.h"

#include "checker/search/backend/cases.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool is_new(Path& path, Term about, Number kind) {
  return path.first_time(path.theory().tuple(Terms{box(about), path.theory().immediate(kind)}));
}

/// An `lor` or an `lxor` of integers whose bits do not overlap is their sum.
Term as_sum(Path& path, Term term, std::size_t high) {
  Context& context = path.context();
  Linear row(term[high]);
  const Number factor = row.common_factor() | row.constant | power_of_two(62);
  const Number scale = factor & -factor;
  if (scale == 1 || !is_new(path, term, high)) return {};
  const Term upper = context.theory.variable(Sort::Int, "upper");
  const Term lower = context.theory.variable(Sort::Int, "lower");
  const Term joined = make(term->op, high == 0 ? Terms{scale * upper, lower} : Terms{lower, scale * upper});
  const Term claim =
      implies(is_word(scale * upper) && within(0, lower, scale - 1), equal(joined, scale * upper + lower));
  const auto [entry, is_first] = context.bit_lemmas.try_emplace(claim);
  if (is_first)
    entry->second = context.kernel.propose({{.parameters = {upper, lower}, .claim = claim, .by_bits = true}});
  row.constant /= scale;
  for (auto& part : row.parts) part.second /= scale;
  const Instance instance{Instance::Theorem{entry->second}, {row.term(context.theory), term[1 - high]}};
  path.note(context.use(instance));
  return statement(context, instance);
}

/// A quotient of a quotient is one quotient, and that of a small number is 0.
Term on_quotient(Path& path, Term term, Term value) {
  if (!term[1].is(Op::Integer) || value.is(Op::Integer) || !is_new(path, term, 0)) return {};
  for (const auto& [inner, its_value] : path.applications()) {
    if (inner.is(Op::Quotient) && inner[1].is(Op::Integer) && is_atom(term[0]) &&
        path.resolve(its_value) == term[0])
      return path.context().formula(path.note("congruence", {term, inner, term[1]}));
  }
  return path.holds(equal(value, 0)) ? equal(value, 0) : Term();
}

}  // namespace

Term fact_on_digits(Path& path) {
  const std::vector<Path::Application> all = path.applications();
  for (const auto& [term, value] : all) {
    if (const Term fact = term.is(Op::Quotient) ? on_quotient(path, term, path.resolve(value)) : Term())
      return fact;
    for (std::size_t high = 0; high < 2 && (term.is(Op::BitOr) || term.is(Op::BitXor)); ++high) {
      if (const Term fact = as_sum(path, term, high)) return fact;
    }
  }
  return {};
}

}  // namespace authcheck::checker::search
