// Linear bounds on powers of two and on operations on bits. Each is a lemma over bit-vectors.
#include "checker/search/path/path.h"

namespace authcheck::checker::search {

using namespace logic;

/// It is over `x` and `y`, and is added only if its premise is known to hold of the arguments.
void Path::add_bit_law(Term premise, Term conclusion, const Terms& args) {
  const Terms parameters{theory_.variable(Sort::Int, "x"), theory_.variable(Sort::Int, "y")};
  const Term applies = value(is_word(args[0]) && is_word(args[1]) && substitute(premise, parameters, args));
  if (applies.is_null() || !applies.is_true()) return;
  const Term claim = implies(premise, conclusion);
  const auto [entry, is_new] = context_.bit_lemmas.try_emplace(claim);
  if (is_new)
    entry->second = context_.kernel.propose({{.parameters = parameters, .claim = claim, .by_bits = true}});
  note(context_.use({Instance::Theorem{entry->second}, args}));
  add(substitute(conclusion, parameters, args));
}

void Path::add_power_bounds(Term exponent) {
  constexpr int kTangent = 60;
  const Term x = theory_.variable(Sort::Int, "x");
  const Term y = theory_.variable(Sort::Int, "y");
  const auto power = [](Term of) { return make(Op::Power, {of}); };
  const Terms own{exponent, exponent};
  add_bit_law(within(0, x, 63), power_of_two(kTangent) * (x + (1 - kTangent)) <= power(x), own);
  const Range range = facts_.arithmetic.range(Linear(resolve(exponent)));
  if (range.low >= 0 && range.high <= 63) {
    const auto end = [](Number bits) { return power_of_two(static_cast<int>(bits)); };
    add_bit_law(within(range.low, x, range.high), within(end(range.low), power(x), end(range.high)), own);
  }
  for (const auto& [other, result] : std::vector(facts_.applications)) {
    if (!other.is(Op::Power) || other[0] == resolve(exponent)) continue;
    for (const Terms& pair : {Terms{exponent, other[0]}, Terms{other[0], exponent}}) {
      const Term is_below = 0 <= x && x <= y && y <= 63;
      add_bit_law(is_below, power(x) <= power(y), pair);
      add_bit_law(is_below && equal(y, x + 1), equal(power(y), 2 * power(x)), pair);
    }
  }
}

void Path::add_bit_bounds(Term term) {
  if (term.is(Op::Power)) return add_power_bounds(term[0]);
  const Term x = theory_.variable(Sort::Int, "x");
  const Term y = theory_.variable(Sort::Int, "y");
  const Term both = make(term->op, {x, y});
  if (term.is(Op::BitAnd)) {
    for (const Term one : {x, y}) add_bit_law(0 <= one, 0 <= both && both <= one, term->args);
  } else {
    const Term above = term.is(Op::BitOr) ? x <= both && y <= both : 0 <= both;
    add_bit_law(0 <= x && 0 <= y, above && both <= x + y, term->args);
    add_bit_law(within(0, x, 255) && within(0, y, 255), both <= 255, term->args);
  }
}

}  // namespace authcheck::checker::search
