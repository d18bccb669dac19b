// Calls as facts: equal arguments give equal results, and the laws of the functions that are built in.
#include <fmt/format.h>

#include <algorithm>

#include "model/base/sha256.h"
#include "model/path/path.h"

namespace authcheck::symbolic {

using enum Term::Kind;
using enum Call::Function;

namespace {

constexpr Number kDigestLength = 32;
constexpr Interval kDecimalLengths{1, 20};

Alphabet alphabet_of(std::string_view bytes) {
  Alphabet set;
  for (const char byte : bytes) set.set(static_cast<unsigned char>(byte));
  return set;
}

/// The bounds on the length of the numeral of an integer in this range.
Interval numeral_lengths(Interval range) {
  if (range.low < 0) return kDecimalLengths;
  const auto digits = [](Number n) { return static_cast<Number>(fmt::formatted_size("{}", n)); };
  return {digits(range.low), digits(range.high)};
}

}  // namespace

/// The result for a ground argument, or null.
Term Path::compute(Call::Function function, Term argument) {
  if (!argument.is_ground()) return {};
  switch (function) {
    case Hash: return terms().text(sha256(argument->text));
    case Hex: return terms().text(hex(argument->text));
    case Decimal: return terms().text(fmt::format("{}", argument->constant));
    case Parse: {
      const auto value = integer::of_string(argument->text);
      return value ? terms().some(terms().integer(*value)) : terms().none();
    }
    case Order: return terms().integer(std::clamp(argument[0]->text.compare(argument[1]->text), -1, 1));
    case Equal: return terms().boolean(argument[0] == argument[1]);
    case Quotient: return terms().integer(floor_divide(argument[0]->constant, argument[1]->constant));
    default: return {};
  }
}

Term Path::find(Call::Function function, Term argument) {
  argument = resolve(argument);
  for (const Call& known : facts_.calls) {
    if (known.function == function && resolve(known.argument) == argument) return resolve(known.result);
  }
  return {};
}

Term Path::call(Call::Function function, Term argument, bool ran) {
  argument = resolve(argument);
  Term result = compute(function, argument);
  if (result && function != Hash) return result;
  if (!result) result = find(function, argument);
  if (result) {
    if (function == Hash) record({Hash, argument, result, ran});
    return resolve(result);
  }
  switch (function) {
    case Hash: result = fresh(shapes().strings({kDigestLength, kDigestLength}), "digest"); break;
    case Hex:
      // The bound on the result must not fall back on the argument, since the call may be a ghost.
      if (!within(terms().length(argument), {0, kMaxLength / 2}))
        throw Stuck("a string of any length is written in hexadecimal");
      result = fresh(shapes().strings(kLengths, alphabet_of("0123456789abcdef")), "hex");
      assume(same(terms().length(result), terms().scale(2, terms().length(argument))));
      break;
    case Decimal: {
      const Interval range = known_bounds(argument);
      const Alphabet bytes = alphabet_of(range.low < 0 ? "-0123456789" : "0123456789");
      result = fresh(shapes().strings(numeral_lengths(range), bytes), "numeral");
      record({Parse, result, terms().some(argument)});
      break;
    }
    case Parse: result = fresh(shapes().option_of(terms(), shapes().integers()), "number"); break;
    case Order:
      result = fresh(shapes().integers({-1, 1}), "order");
      record({Order, terms().tuple({argument[1], argument[0]}), terms().scale(-1, result)});
      break;
    case Quotient: {
      const Interval range = bounds(argument[0]);
      const Number divisor = argument[1]->constant;
      result = fresh(shapes().integers({floor_divide(range.low, divisor), floor_divide(range.high, divisor)}),
                     "quotient");
      if (result.is_ground()) return result;
      restrict(terms().combine(argument[0], -divisor, result), {0, divisor - 1});
      break;
    }
    case Equal: result = fresh(shapes().integers({0, 1}), "equal"); break;
    case Element: result = fresh(argument[0]->shape->cons()->parts[0], argument[0]->label); break;
    default: result = fresh(shapes().integers(), "n");
  }
  record({function, argument, result, ran || function != Hash});
  return resolve(result);
}

Term Path::quotient(Term integer, Number divisor) {
  // Multiples of the divisor come out whole.
  Term rest = resolve(integer);
  if (divisor == 1) return rest;
  Term whole = terms().integer(0);
  const Term sum = rest;
  for (std::size_t i = 0; sum.is(Sum) && i < sum->parts.size(); ++i) {
    if (sum->coefficients[i] % divisor != 0) continue;
    whole = terms().combine(whole, sum->coefficients[i] / divisor, sum[i]);
    rest = terms().combine(rest, -sum->coefficients[i], sum[i]);
  }
  if (rest.is(Sum) && rest->constant % divisor == 0) {
    whole = terms().add(whole, rest->constant / divisor);
    rest = terms().add(rest, -rest->constant);
  }
  // A quotient of a quotient is one quotient, so that the bytes of a number add up to it again.
  const auto inner = std::ranges::find_if(facts_.calls, [&](const Call& known) {
    return known.function == Quotient && known.result == rest && rest.is(Variable) &&
           known.argument[1]->constant <= power_of_two(64) / divisor;
  });
  if (inner == facts_.calls.end())
    return resolve(terms().add(whole, call(Quotient, terms().tuple({rest, terms().integer(divisor)}))));
  const Term outer = quotient(inner->argument[0], divisor * inner->argument[1]->constant);
  assume(at_most(terms().scale(divisor, outer), rest));
  assume(less(rest, terms().scale(divisor, terms().add(outer, 1))));
  return resolve(terms().add(whole, outer));
}

void Path::record(const Call& call) {
  facts_.calls.push_back(call);
  Call& added = facts_.calls.back();
  added.argument = resolve(added.argument);
  added.result = resolve(added.result);
  added.settled = false;
  unsettled_ = true;
  settle();
}

/// What one call implies by itself. Returns whether it has nothing more to say.
bool Path::learn_from(const Call& call) {
  if (const Term known = compute(call.function, call.argument)) {
    merge(call.result, known);
    if (call.function != Hash) return true;
  }
  if (call.function == Order && call.argument[0] == call.argument[1]) {
    merge(call.result, terms().integer(0));
    return true;
  }
  if (call.function == Equal && (call.result.is_ground() || call.argument[0] == call.argument[1])) {
    call.result.constant() == 0 ? record_difference(call.argument[0], call.argument[1])
                                : merge(terms().tuple({call.argument[0], call.result}),
                                        terms().tuple({call.argument[1], terms().integer(1)}));
    return true;
  }
  if (call.function == Decimal && call.argument.is_integer()) {
    restrict(terms().length(call.result), numeral_lengths(bounds(call.argument)));
  }
  if (call.function == Hash && call.result.is(Text))
    context_->constant_digests[call.result->text] |= call.argument.is_ground();
  if (call.function == Hash && call.ran && call.result.is(Text)) {
    if (context_->no_preimage.contains(call.result->text)) throw Impossible{};
    const auto known = context_->preimages.find(call.result->text);
    if (known != context_->preimages.end()) merge(call.argument, terms().text(known->second));
  }
  return false;
}

/// What two calls of one function imply. Returns whether they were one call, of which the later is now gone.
bool Path::learn_from(std::size_t earlier, std::size_t later) {
  const Call a = facts_.calls[earlier];
  const Call b = facts_.calls[later];
  if (a.argument == b.argument) {
    Call& both = facts_.calls[earlier];
    both.ran = a.ran || b.ran;
    both.settled = false;
    both.generation = std::min(a.generation, b.generation);
    both.unfolded = (a.unfolded && a.ran == both.ran) || (b.unfolded && b.ran == both.ran);
    facts_.calls.erase(facts_.calls.begin() + static_cast<std::ptrdiff_t>(later));
    merge(a.result, b.result);
    return true;
  }
  // The one assumption on the hash: two strings that were really hashed do not collide.
  const bool injective = a.function == Hex || (a.function == Hash && a.ran && b.ran);
  if (!injective || a.result != b.result) return false;
  const std::pair equation{a.argument.id(), b.argument.id()};
  if (attempted_.insert(equation).second) merge(a.argument, b.argument);
  return false;
}

/// One pass over the calls. Returns whether it stopped early, at a change.
bool Path::settle_calls() {
  auto& calls = facts_.calls;
  for (Call& call : calls) {
    if (((call.argument->variables | call.result->variables) & newly_bound_) == 0) continue;
    for (Term* term : {&call.argument, &call.result}) {
      const Term now = resolve(*term);
      call.settled = std::exchange(*term, now) == now && call.settled;
    }
  }
  newly_bound_ = 0;
  for (std::size_t own = 0; own < calls.size(); ++own) {
    if (calls[own].settled) continue;
    if (!calls[own].is_recursive() && learn_from(Call(calls[own]))) {
      forget(own);
      return true;
    }
    for (std::size_t other = 0; other < calls.size() && !unsettled_; ++other) {
      if (other != own && calls[other].function == calls[own].function &&
          learn_from(std::min(own, other), std::max(own, other)))
        return true;
    }
    if (unsettled_) return true;
    calls[own].settled = true;
  }
  return false;
}

}  // namespace authcheck::symbolic
