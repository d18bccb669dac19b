#include "model/logic/axioms.h"

#include <algorithm>

namespace authcheck::logic {
namespace {

using enum Op;

Term expect(bool fits, Term term) {
  if (!fits) throw Malformed("an axiom is given a term that it does not speak of");
  return term;
}

const Function& callee(Term call) { return call.theory().functions()[expect(call.is(Call), call)->symbol]; }

/// A formula of the function's definition, at the arguments of the call.
Term at(Term call, Term Function::*part) {
  const Term formula = callee(call).*part;
  return substitute(expect(static_cast<bool>(formula), formula), callee(call).parameters, call->args);
}

/// The calls that a call makes end, and have lower ranks.
Term descending(Term call, Term Function::*part) {
  const Function& function = callee(call);
  const Term self = call.theory().make(call.head(), function.parameters);
  const Term formula = rewrite(expect(static_cast<bool>(function.*part), function.*part), [&](Term one) {
    if (!one.is(Ends) && !one.is(Real)) return Term();
    const Term rank = one.theory().make({Rank, one->symbol}, one->args);
    return one && 0 <= rank && rank < about(Rank, self);
  });
  return substitute(formula, function.parameters, call->args);
}

Term within(Term integer, Range range) {
  const Term yes = integer.theory().boolean(true);
  if (range.low == range.high) return equal(integer, range.low);
  return (range.low <= -Range::kUnbounded ? yes : range.low <= integer) &&
         (range.high >= Range::kUnbounded ? yes : integer <= range.high);
}

Term shape(Args a) {
  Theory& theory = a[0].theory();
  const Shape& own = theory.shapes()[expect(a[0].is(Has), a[0])->symbol];
  const Term value = a[0][0];
  Term integers = theory.boolean(false);
  for (const Range range : own.integers) integers = within(make(ToInt, {value}), range) || integers;
  Term any = make(IsInt, {value}) && integers;
  if (own.lengths)
    any = any || (make(IsString, {value}) && within(length(make(ToString, {value})), *own.lengths));
  for (const auto& [constructor, fields] : own.cases) {
    Term all = own.is_held ? make(Depth, {value}) <= kMaxSize : theory.boolean(true);
    for (std::size_t i = fields.size(); i-- > 0;)
      all = make({Has, fields[i]}, {field(constructor, i, value)}) && all;
    any = any || (is(constructor, value) && all);
  }
  return equal(a[0], any);
}

Term depth(Args a) {
  const Term own = make(Depth, {a[0]});
  Term all = 0 <= own && make(Count, {a[0]}) <= own;
  if (!a[0].is(Block)) return all;
  Term deepest = own.theory().boolean(a[0]->args.empty()) && equal(own, 1);
  for (const Term part : a[0]->args) {
    const Term below = make(Depth, {part});
    all = all && 0 <= below && below < own;
    deepest = deepest || equal(own, below + 1);
  }
  return all && deepest;
}

/// Equal arguments give equal results. The solver knows that, but not what the new term is simplified to.
Term congruence(Args a) {
  const Args others = a.subspan(1);
  expect(!others.empty() && others.size() == a[0]->args.size(), a[0]);
  Term formula = equal(a[0], make(a[0].head(), others));
  for (std::size_t i = 0; i < others.size(); ++i) formula = implies(equal(a[0][i], others[i]), formula);
  return formula;
}

Term choice(Args a) {
  const Function& function = callee(a[0]);
  const auto& [chosen, property, first] = (expect(function.choice.has_value(), a[0]), *function.choice);
  Terms variables = function.parameters;
  Terms given = a[0]->args;
  Terms picked = a[0]->args;
  variables.insert(variables.end(), chosen.begin(), chosen.end());
  given.insert(given.end(), a.begin() + 1, a.end());
  for (Symbol i = 0; i < chosen.size(); ++i)
    picked.push_back(a[0].theory().make({Call, first + i}, a[0]->args));
  return implies(substitute(property, variables, given), substitute(property, variables, picked));
}

Term sub(Term string, Term start, Term count) { return make(Sub, {string, start, count}); }
Term front(Term string, Term count) { return sub(string, string.theory().integer(0), count); }
Term back(Term string, Term start) { return sub(string, start, length(string) - start); }
Term lacks(Term string, Term code) { return make(Lacks, {string, code}); }
Term is_byte(Term code) { return logic::within(0, code, 255); }
Term is_digit(Term code) { return logic::within('0', code, '9'); }
Term count(Term list) { return make(Count, {list}); }
Term nil(Term any) { return any.theory().immediate(0); }

// clang-format off
const Axiom kAxioms[] = {  // NOLINT(modernize-avoid-c-arrays)
  // Definitions. These take a call apart, or a `Has`.
  {"ends", "*", [](Args a) { return implies(at(a[0], &Function::ends), about(Ends, a[0])); }},
  {"returns", "*", [](Args a) {
     return implies(about(Ends, a[0]), at(a[0], &Function::ends) && equal(a[0], at(a[0], &Function::value))); }},
  {"real", "*", [](Args a) {
     return implies(about(Real, a[0]), at(a[0], &Function::real) && equal(a[0], at(a[0], &Function::value))); }},
  {"really", "*", [](Args a) { return implies(about(Ends, a[0]) && at(a[0], &Function::real), about(Real, a[0])); }},
  {"real_ends", "*", [](Args a) { return implies(about(Real, a[0]), about(Ends, a[0])); }},
  {"rank", "*", [](Args a) { return implies(about(Ends, a[0]), descending(a[0], &Function::ends)); }},
  {"real_rank", "*", [](Args a) { return implies(about(Real, a[0]), descending(a[0], &Function::real)); }},
  {"choice", "*", choice},
  {"shape", "*", shape},
  {"assumption", "B", [](Args a) { return expect(std::ranges::count(a[0].theory().assumptions(), a[0]) > 0, a[0]); }},
  {"congruence", "*", congruence},

  // Integers.
  {"wrap", "I", [](Args a) { return is_word(make(Wrap, a)) && implies(is_word(a[0]), equal(make(Wrap, a), a[0])); }},
  {"laps", "I", [](Args a) {
     const Term laps = make(Quotient, {a[0] + -kMinInt, a[0].theory().integer(power_of_two(63))});
     return equal(make(Wrap, a), a[0] - power_of_two(63) * laps); }},
  {"whole_laps", "II", [](Args a) { return equal(make(Wrap, {a[0] + power_of_two(63) * a[1]}), make(Wrap, {a[0]})); }},
  {"quotient", "II", [](Args a) {
     const Term whole = make(Times, {a[1], make(Quotient, a)});
     return implies(1 <= a[1], whole <= a[0] && a[0] < whole + a[1]); }},
  {"product", "II", [](Args a) {
     return equal(make(Times, a), make(Times, {a[1], a[0]})) &&
            implies(0 <= a[0] && 1 <= a[1], a[0] <= make(Times, a)) &&
            implies(a[0] <= -1 && 1 <= a[1], make(Times, a) <= -1 * a[1]); }},
  {"power", "I", [](Args a) {
     return implies(logic::within(0, a[0], 63), a[0] < make(Power, a) && make(Power, a) <= power_of_two(63)); }},
  {"bits", "II", [](Args a) {
     return implies(is_word(a[0]) && is_word(a[1]),
                    is_word(make(BitAnd, a)) && is_word(make(BitOr, a)) && is_word(make(BitXor, a))); }},

  // Strings.
  {"length", "S", [](Args a) {
     return 0 <= length(a[0]) && equal(equal(length(a[0]), 0), equal(a[0], a[0].theory().text(""))); }},
  {"same_length", "SS", [](Args a) { return implies(equal(a[0], a[1]), equal(length(a[0]), length(a[1]))); }},
  {"cancel", "SSSS", [](Args a) {
     return implies(equal(a[0] ^ a[1], a[2] ^ a[3]) && (equal(length(a[0]), length(a[2])) || equal(length(a[1]), length(a[3]))),
                    equal(a[0], a[2]) && equal(a[1], a[3])); }},
  {"cut", "SI", [](Args a) {
     return implies(0 <= a[1] && a[1] <= length(a[0]),
                    equal(a[0], front(a[0], a[1]) ^ back(a[0], a[1])) && equal(length(front(a[0], a[1])), a[1]) &&
                    equal(length(back(a[0], a[1])), length(a[0]) - a[1])); }},
  {"middle", "SIISSS", [](Args a) {
     return implies(equal(a[0], a[3] ^ a[4] ^ a[5]) && equal(a[1], length(a[3])) && equal(a[2], length(a[4])),
                    equal(sub(a[0], a[1], a[2]), a[4])); }},
  {"single", "S", [](Args a) {
     return implies(equal(length(a[0]), 1), equal(a[0], make(Byte, {make(Code, a)})) && is_byte(make(Code, a))); }},
  {"code", "I", [](Args a) { return implies(is_byte(a[0]), equal(make(Code, {make(Byte, a)}), a[0])); }},
  {"repeat", "II", [](Args a) { return implies(0 <= a[0], equal(length(make(Repeat, a)), a[0])); }},
  {"byte_lacks", "II", [](Args a) {
     return implies(is_byte(a[0]), equal(lacks(make(Byte, {a[0]}), a[1]), !equal(a[0], a[1]))); }},
  {"index", "SI", [](Args a) {
     const Term place = make(Index, a);
     return lacks(a[0], a[1]) ||
            (equal(a[0], front(a[0], place) ^ make(Byte, {a[1]}) ^ back(a[0], place + 1)) &&
             equal(length(a[0]), place + 1 + length(back(a[0], place + 1))) &&
             equal(length(front(a[0], place)), place) && lacks(front(a[0], place), a[1])); }},
  {"first", "SISS", [](Args a) {
     return implies(equal(a[0], a[2] ^ make(Byte, {a[1]}) ^ a[3]) && is_byte(a[1]) && lacks(a[2], a[1]),
                    equal(make(Index, {a[0], a[1]}), length(a[2]))); }},
  {"numeral", "I", [](Args a) {
     const Term text = make(Decimal, a);
     return 1 <= length(text) && implies(is_word(a[0]), length(text) <= 20 &&
                                         equal(make(Parse, {text}), make({Block, kSome}, {box(a[0])}))); }},
  {"digits", "II", [](Args a) { return is_digit(a[1]) || (equal(a[1], '-') && a[0] <= -1) || lacks(make(Decimal, {a[0]}), a[1]); }},
  {"parse", "S", [](Args a) {
     const Term parsed = make(Parse, a);
     const Term number = field(kSome, 0, parsed);
     return ite(is(kSome, parsed), make(IsInt, {number}) && is_word(make(ToInt, {number})), equal(parsed, nil(parsed))); }},
  {"hex", "S", [](Args a) { return equal(length(make(Hex, a)), 2 * length(a[0])) && equal(make(Unhex, {make(Hex, a)}), a[0]); }},
  {"hex_digits", "SI", [](Args a) { return is_digit(a[1]) || logic::within('a', a[1], 'f') || lacks(make(Hex, {a[0]}), a[1]); }},
  {"digest", "*", [](Args a) { return equal(length(a[0]), a[0].theory().hashes()[expect(a[0].is(Hash), a[0])->symbol].width); }},

  // Values, and their order.
  {"depth", "V", depth},
  {"order", "VV", [](Args a) {
     const Term sign = make(Order, a);
     return logic::within(-1, sign, 1) && equal(equal(sign, 0), equal(a[0], a[1])) && equal(make(Order, {a[1], a[0]}), -1 * sign); }},
  {"transitive", "VVV", [](Args a) {
     return implies(make(Order, {a[0], a[1]}) <= 0 && make(Order, {a[1], a[2]}) <= 0, make(Order, {a[0], a[2]}) <= 0); }},

  // Lists.
  {"count", "V", [](Args a) { return 0 <= count(a[0]) && equal(is(kCons, a[0]), 1 <= count(a[0])); }},
  {"list", "V", [](Args a) {
     return implies(make(IsList, a), equal(make(Append, {a[0], nil(a[0])}), a[0]) && (is(kCons, a[0]) || equal(a[0], nil(a[0])))); }},
  {"same_count", "VV", [](Args a) { return implies(equal(a[0], a[1]), equal(count(a[0]), count(a[1]))); }},
  {"cancel_lists", "VVVV", [](Args a) {
     return implies(equal(make(Append, {a[0], a[1]}), make(Append, {a[2], a[3]})) && equal(count(a[0]), count(a[2])),
                    equal(a[1], a[3]) && implies(make(IsList, {a[0]}) && make(IsList, {a[2]}), equal(a[0], a[2]))); }},
};
// clang-format on

}  // namespace

std::span<const Axiom> axioms() { return kAxioms; }

const Axiom& axiom_named(std::string_view name) {
  const auto* found = std::ranges::find(kAxioms, name, &Axiom::name);
  if (found == std::end(kAxioms)) throw Malformed("an axiom is unknown");
  return *found;
}

Term instantiate(const Axiom& axiom, Args args) {
  const auto fits = [](char sort, Term term) { return term->sort == static_cast<Sort>(sort); };
  if (axiom.sorts == "*" ? args.empty() : !std::ranges::equal(axiom.sorts, args, fits))
    throw Malformed("the arguments of an axiom do not fit");
  return axiom.formula(args);
}

}  // namespace authcheck::logic
