#include "checker/search/backend/digits.h"

#include "checker/search/backend/cases.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool is_new(Path& path, Term about, Number kind) {
  return path.first_time(path.theory().tuple(Terms{box(about), path.theory().immediate(kind)}));
}

std::size_t by_bits(Context& context, const Terms& parameters, Term claim) {
  const auto [entry, is_first] = context.bit_lemmas.try_emplace(claim);
  if (is_first)
    entry->second = context.kernel.propose({{.parameters = parameters, .claim = claim, .by_bits = true}});
  return entry->second;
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
  row.constant /= scale;
  for (auto& part : row.parts) part.second /= scale;
  const Instance instance{Instance::Theorem{by_bits(context, {upper, lower}, claim)},
                          {row.term(context.theory), term[1 - high]}};
  path.note(context.use(instance));
  return statement(context, instance);
}

/// A quotient of a quotient is one quotient, and that of a small number is 0 or 1.
Term on_quotient(Path& path, Term term, Term value) {
  if (!term[1].is(Op::Integer) || value.is(Op::Integer) || !is_new(path, term, 0)) return {};
  for (const auto& [inner, its_value] : path.applications()) {
    if (inner.is(Op::Quotient) && inner[1].is(Op::Integer) && is_atom(term[0]) &&
        path.resolve(its_value) == term[0])
      return path.context().formula(path.note("congruence", {term, inner, term[1]}));
  }
  for (const Number whole : {0, 1}) {
    if (path.holds(within(whole * term[1]->number, term[0], (whole + 1) * term[1]->number - 1)))
      return equal(value, whole);
  }
  return {};
}

}  // namespace

void spell_out_integers(Path& path) {
  if (std::ranges::none_of(path.applications(), [](const auto& one) { return one.term.is(Op::Quotient); }))
    return;
  Context& context = path.context();
  TermMap<bool> seen;
  const auto visit = [&](const auto& self, Term term) -> void {
    if (is_atom(term) || term->args.empty() || !seen.emplace(term, true).second) return;
    if (term.is(Op::If)) {
      self(self, term[0]);
      if (const Term taken = path.value(term[0]); taken && taken.is(Op::Boolean))
        self(self, term[taken.is_true() ? 1 : 2]);
      return;
    }
    Terms args{term};
    for (const Term part : term->args) {
      self(self, part);
      const Term normal = part->sort == Sort::Int && !term.is(Op::Sum) && term->sort != Sort::Bool
                              ? path.value(part)
                              : Term();
      args.push_back(normal ? normal : part);
    }
    if (!std::ranges::equal(Args(args).subspan(1), term->args)) path.note("congruence", args);
  };
  const Override silent(path.advise, {});
  path.assume(context.theory.boolean(true), [&] {
    for (const Call& call : std::vector(path.calls())) {
      const Function& function = context.function(call.function());
      if (call.is_open || call.is_merged || function.value.is_null()) continue;
      for (const Term part : {function.ends, function.value}) visit(visit, context.at(call.term, part));
    }
    return true;
  });
}

void chain_quotients(Context& context, std::vector<Instance>& uses) {
  const auto is_by_constant = [](const Instance& use) {
    return use.of == decltype(use.of)(&axiom_named("quotient")) && use.args[1].is(Op::Integer) &&
           use.args[1]->number > 1;
  };
  const std::vector<Instance> all = uses;
  for (Instance& use : uses) {
    Number nearest = 1;
    for (const Instance& other : all) {
      if (!is_by_constant(use) || !is_by_constant(other) || other.args[0] != use.args[0]) continue;
      const Number divisor = other.args[1]->number;
      if (divisor < use.args[1]->number && use.args[1]->number % divisor == 0)
        nearest = std::max(nearest, divisor);
    }
    Theory& theory = context.theory;
    if (nearest > 1)
      use.args = {make(Op::Quotient, {use.args[0], theory.integer(nearest)}),
                  theory.integer(use.args[1]->number / nearest)};
  }
  // `lsr` takes the digits of a negative number from its sum with 2^63.
  const Term number = context.theory.variable(Sort::Int, "number");
  for (const Instance& use : std::vector(uses)) {
    if (!is_by_constant(use) || !use.args[0].is(Op::Sum) || use.args[0][0]->number != power_of_two(63) ||
        power_of_two(63) % use.args[1]->number != 0)
      continue;
    const auto divided = [&](Term whole) { return make(Op::Quotient, {whole, use.args[1]}); };
    const Term claim =
        equal(divided(number + power_of_two(63)), divided(number) + power_of_two(63) / use.args[1]->number);
    uses.push_back({Instance::Theorem{by_bits(context, {number}, claim)}, {use.args[0] + -power_of_two(63)}});
  }
}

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
