#include "checker/search/run/evaluator.h"

#include <algorithm>

#include "model/base/hash.h"
#include "model/base/override.h"
#include "model/base/sha256.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

constexpr int kMaxNesting = 200'000;

struct Undecided {};

bool decide(Term condition) {
  if (!condition.is(Op::Boolean)) throw Undecided();
  return condition.is_true();
}

bool is_in(Range range, Term number) {
  if (!number.is(Op::Integer)) throw Undecided();
  if (range.low == range.high) return number->number == range.low;
  return (range.low <= -Range::kUnbounded || range.low <= number->number) &&
         (range.high >= Range::kUnbounded || number->number <= range.high);
}

TermMap<Term> bindings(Args variables, Args values) {
  TermMap<Term> all;
  for (std::size_t i = 0; i < variables.size(); ++i) all.emplace(variables[i], values[i]);
  return all;
}

}  // namespace

Term Evaluator::value(Term term, Args variables, Args values) {
  fuel_left_ = fuel_;
  Frame frame{bindings(variables, values)};
  try {
    return evaluate(term, frame);
  } catch (const Undecided&) {
    return {};
  } catch (const Malformed&) {
    return {};
  }
}

void Evaluator::spend() {
  if (--fuel_left_ < 0 || nesting_ > kMaxNesting) throw Undecided();
}

Term Evaluator::evaluate(Term term, Frame& frame) {
  if (const auto known = frame.values.find(term); known != frame.values.end()) return known->second;
  if (term->op <= Op::Text) return term;
  const Override deeper(nesting_, nesting_ + 1);
  spend();
  Term result;
  if (term.is(Op::Name) || term.is(Op::If)) {
    result = evaluate(term[0], frame);
    if (term.is(Op::If)) result = evaluate(term[decide(result) ? 1 : 2], frame);
  } else {
    Terms args;
    for (const Term argument : term->args) args.push_back(evaluate(argument, frame));
    result = reduce(term.theory().make(term.head(), args), frame);
  }
  if (result.is(Op::Text)) fuel_left_ -= std::ssize(result->text) / 16;
  return frame.values[term] = result;
}

/// What `make` has left of an operator on values.
Term Evaluator::reduce(Term term, Frame& frame) {
  Theory& theory = term.theory();
  if (term->op >= Op::Call) return reduce_call(term, frame);
  switch (term->op) {
    case Op::Hash: {
      if (!term[0].is(Op::Text)) return term;
      const auto& [name, width] = theory.hashes()[term->symbol];
      const Term made = theory.text(digest(name, static_cast<std::size_t>(width), term[0]->text));
      known_.emplace(make({Op::Preimage, term->symbol}, {made}), box(term[0]));
      return made;
    }
    case Op::Preimage:
      return known_.contains(term) ? known_.at(term) : term[0].is(Op::Text) ? theory.immediate(0) : term;
    case Op::Unhex: {
      const auto bytes = term[0].is(Op::Text) ? unhex(term[0]->text) : std::nullopt;
      return bytes ? theory.text(*bytes) : term;
    }
    case Op::BitAnd:
    case Op::BitOr:
    case Op::BitXor: {
      if (!term[0].is(Op::Integer) || !term[1].is(Op::Integer)) return term;
      const Number a = term[0]->number;
      const Number b = term[1]->number;
      return theory.integer(term.is(Op::BitAnd) ? a & b : term.is(Op::BitOr) ? a | b : a ^ b);
    }
    case Op::Depth: return depth(term[0]);
    case Op::Has: return has(term->symbol, term[0]);
    default: return term;
  }
}

Term Evaluator::reduce_call(Term term, Frame& frame) {
  Theory& theory = term.theory();
  const Function& function = theory.functions()[term->symbol];
  if (function.value.is_null()) return term;
  const Outcome outcome = unfold(theory.make({Op::Call, term->symbol}, term->args));
  if (outcome.value) frame.rank = std::max(frame.rank, outcome.rank + 1);
  if (term.is(Op::Call)) return outcome.value ? outcome.value : term;
  if (term.is(Op::Rank)) return theory.integer(outcome.rank);
  if (term.is(Op::Ends) || outcome.value.is_null()) return theory.boolean(!outcome.value.is_null());
  if (function.real.is_null()) return theory.boolean(false);
  if (known_.contains(term)) return known_.at(term);
  Frame own{bindings(function.parameters, term->args)};
  return known_[term] = evaluate(function.real, own);
}

const Evaluator::Outcome& Evaluator::unfold(Term call) {
  if (const auto known = calls_.find(call); known != calls_.end()) return known->second;
  const Function& function = call.theory().functions()[call->symbol];
  Frame frame{bindings(function.parameters, call->args)};
  const Term value = decide(evaluate(function.ends, frame)) ? evaluate(function.value, frame) : Term();
  return calls_[call] = {value, frame.rank};
}

Term Evaluator::depth(Term value) {
  if (!is_built(value)) throw Undecided();
  if (!value.is(Op::Block)) return value.theory().integer(0);
  const Term key = make(Op::Depth, {value});
  if (known_.contains(key)) return known_.at(key);
  Number deepest = 0;
  for (const Term part : value->args) deepest = std::max(deepest, depth(part)->number);
  return known_[key] = value.theory().integer(deepest + 1);
}

Term Evaluator::has(Symbol shape, Term value) {
  const Term key = make({Op::Has, shape}, {value});
  if (key.is_true()) return key;
  if (!is_built(value)) throw Undecided();
  if (known_.contains(key)) return known_.at(key);
  const Shape& own = value.theory().shapes()[shape];
  const auto fits = [&](const Shape::Case& one) {
    return is_a(one.constructor, value) &&
           std::ranges::equal(one.fields, value->args,
                              [&](Symbol inner, Term part) { return has(inner, part).is_true(); });
  };
  const bool holds = value.is(Op::OfInt)
                         ? std::ranges::any_of(own.integers, [&](Range one) { return is_in(one, value[0]); })
                     : value.is(Op::OfString) ? own.lengths && is_in(*own.lengths, length(value[0]))
                                              : std::ranges::any_of(own.cases, fits);
  return known_[key] = value.theory().boolean(holds);
}

}  // namespace authcheck::checker::search
