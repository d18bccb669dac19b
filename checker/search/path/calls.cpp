// Calls. One of a function that is not recursive is unfolded as soon as it is known to end.
#include <algorithm>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

using namespace logic;

std::size_t Path::call_of(Term call) {
  auto& calls = facts_.calls;
  const auto found =
      std::ranges::find_if(calls, [&](const Call& one) { return one.now == call && !one.is_merged; });
  if (found != calls.end()) return static_cast<std::size_t>(found - calls.begin());
  Call made{.term = call, .now = call, .result = named(call), .parent = facts_.parent};
  if (made.parent >= 0) {
    const Call& parent = calls[static_cast<std::size_t>(made.parent)];
    made.generation = parent.generation + 1;
    if (parent.function() == made.function()) made.origin = parent.origin;
  }
  calls.push_back(made);
  return calls.size() - 1;
}

bool Path::is_readable(const Call& call) const {
  const Term text = call.now[0].is(Op::OfString) ? call.now[0][0] : call.now[0];
  return opens_readers && call.is_open && call.ends && !is_atom(text);
}

Term Path::evaluate_about(Term about) {
  const Term term = theory_.make({Op::Call, about->symbol}, about->args);
  for (const Call& call : facts_.calls) {
    if (call.now != term || call.is_merged || !(about.is(Op::Real) ? call.real : call.ends)) continue;
    if (about.is(Op::Ends) && call.real) note("real_ends", {call.term});
    return theory_.boolean(true);
  }
  const Term ends = context_.function(about->symbol).ends;
  if (about.is(Op::Real) || ends.is_null() ||
      (context_.is_recursive(about->symbol) && !context_.is_entry(term)) || context_.is_reader(about->symbol))
    return ask(about);
  const Term all_end = evaluate(context_.at(term, ends));
  if (all_end.is_null()) return all_end;
  note(all_end.is_true() ? "ends" : "returns", {term});
  return all_end.is_true() ? (assert_about(about), Term()) : all_end;
}

void Path::assert_about(Term about) {
  const std::size_t number = call_of(theory_.make({Op::Call, about->symbol}, about->args));
  Call& call = facts_.calls[number];
  const bool was_known = call.ends;
  if (about.is(Op::Real) ? call.real : call.ends) return;
  call.ends = true;
  call.real = about.is(Op::Real);
  // To take in all that a real run does would part the branches again.
  if (context_.function(call.function()).value.is_null() || (was_known && is_joining())) return;
  if (call.real && std::ranges::count(context_.bookkeepers, call.function()) > 0)
    return void(call.is_open = false);
  if (context_.is_idle(call.function())) {
    call.is_open = false;
    note(call.real ? "real" : "returns", {call.term});
    return push(equal(call.result, theory_.immediate(0)));
  }
  if (context_.is_reader(call.function()) && call.is_open && !is_readable(call)) return;
  if (!context_.is_recursive(call.function()) || call.is_unfolded || context_.is_entry(call.now))
    return unfold(number);
  if (!was_known && introduce) introduce(number);
}

void Path::unfold(std::size_t number, bool ranks) {
  if (context_.use_state && facts_.calls[number].real) context_.use_state(*this, facts_.calls[number].term);
  Call& call = facts_.calls[number];
  const Function& function = context_.function(call.function());
  call.is_open = false;
  const Term term = context_.is_reader(call.function()) && call.now[0].is(Op::Block) ? call.now : call.term;
  call.is_unfolded = true;
  const bool is_real = call.real && function.real;
  if (is_real && context_.is_reader(call.function()) && cite_reading(call.now)) return;
  note(is_real ? "real" : "returns", {term});
  if (ranks || context_.recursion(call.function()) == Context::Recursion::Passed)
    note(is_real ? "real_rank" : "rank", {term});
  push(equal(call.result, context_.at(term, function.value)));
  push(context_.at(term, is_real ? function.real : function.ends));
  if (context_.is_recursive(call.function())) facts_.parent = static_cast<int>(number);
}

/// Two calls with the same arguments become one.
void Path::refresh_calls(Term atom) {
  auto& calls = facts_.calls;
  for (std::size_t i = 0; i < calls.size(); ++i) {
    if (calls[i].is_merged || !mentions(calls[i].now, atom)) continue;
    calls[i].now = with_arguments(calls[i].now, &Path::resolve);
    for (std::size_t j = 0; j < calls.size(); ++j) {
      if (j == i || calls[j].is_merged || calls[j].now != calls[i].now) continue;
      Call& kept = calls[std::min(i, j)];
      Call& gone = calls[std::max(i, j)];
      const bool needs_more =
          (kept.is_unfolded && gone.real && !kept.real) || (gone.is_unfolded && kept.real && !gone.real);
      kept.ends = kept.ends || gone.ends;
      kept.real = kept.real || gone.real;
      kept.is_open = (kept.is_open && gone.is_open) || (needs_more && context_.is_recursive(kept.function()));
      if (gone.origin >= 0 && (kept.origin < 0 || kept.is_open))
        kept.origin = gone.origin, kept.generation = gone.generation;
      gone.is_merged = true;
      gone.is_open = false;
      push(equal(kept.result, gone.result));
      break;
    }
    if (context_.is_reader(calls[i].function()) && is_readable(calls[i])) unfold(i);
  }
}

}  // namespace authcheck::checker::search
