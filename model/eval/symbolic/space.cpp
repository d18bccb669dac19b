#include "model/eval/symbolic/space.h"

#include <algorithm>
#include <numeric>

#include "model/base/override.h"
#include "model/eval/symbolic/run.h"
#include "model/path/sequences.h"

namespace authcheck::symbolic {
namespace {

constexpr int kMaxCallsInPlace = 64;

bool is_of_decoder(Term argument) {
  return argument[0][0].is(Head::Kind::Closure) && !argument[0][0]->head.group->recursive;
}

/// Leaves the path as it is.
bool in_every_case(const Path& path, const std::function<bool(Path&)>& test) {
  return for_each_path(path.context(), path.facts(), test);
}

Term sum_of(Terms& terms, const TermList& integers) {
  return std::accumulate(integers.begin(), integers.end(), terms.integer(0),
                         [&](Term sum, Term next) { return terms.add(sum, next); });
}

/// The lengths of all that the function may change, added up.
Term changing_length(Path& path, const Summary& summary, Term argument) {
  Term sum = path.terms().integer(0);
  for (const Position& at : summary.changing) {
    const Term part = part_at(path.resolve(argument), at);
    if (!part) throw Stuck("a part of an argument is not known");
    sum = path.terms().add(sum,
                           sum_of(path.terms(), Outline(path, part, shape_at(summary.argument, at)).lengths));
  }
  return sum;
}

/// The total length of its sequences is no greater, where `Some ""` counts as longer than `None`.
Constraint is_no_larger(Path& path, Term part, Term whole, const Shape* shape) {
  const auto size = [&](Term value) {
    const Outline outline(path, value, shape);
    return path.terms().add(sum_of(path.terms(), outline.lengths),
                            outline.rest.is(Term::Kind::Compound) ? 1 : 0);
  };
  const Term small = size(part);
  return path.at_most(small, size(whole));
}

/// Splits on whether the two differ only in sequences, of which none is longer in the first.
bool is_shortened(Path& path, Term result, Term larger, const Shape* shape) {
  const Outline large(path, larger, shape);
  const Outline small(path, result, shape);
  return path.equal(small.rest, large.rest) &&
         std::ranges::equal(small.lengths, large.lengths,
                            [&](Term a, Term b) { return path.test(path.at_most(a, b)); });
}

Term arbitrary_front(Path& path, Term sequence) {
  const Term length = path.fresh(path.shapes().integers(kLengths));
  path.assume(path.at_most(length, path.terms().length(sequence)));
  return (sequence.is_string() ? path.cut(sequence, length) : path.cut_list(sequence, length)).first;
}

Term audited_step(Engine& engine, Path& path, Term argument, std::function<void(Term)> on_call) {
  Run run(engine, path);
  run.stamp.ran = false;
  run.audited = true;
  run.on_call = std::move(on_call);
  const Term result = run.step(argument, Run::Stop::AtTheEnd).result;
  path.check();
  return result;
}

Term record_ghost(Engine& engine, Path& path, Term argument) {
  Run run(engine, path);
  run.stamp.ran = false;
  const bool builds = engine.summaries.of(path, argument).builds;
  return run.record(builds ? Call::Function::Build : Call::Function::Apply, argument);
}

[[noreturn]] void refuse(Engine& engine, Path& path, Term argument) {
  path.check();
  throw Stuck("a call of `" + engine.name_of(argument[0][0]) + "` that no side makes may not fit in memory");
}

}  // namespace

bool Space::fits(Path& path, Term argument, Given given) {
  argument = path.resolve(argument);
  given.held.values.insert(given.held.values.end(), given.calls.begin(), given.calls.end());
  given.held.add_calls(path.facts());
  for (const Call& call : path.facts().calls) {
    if (call.function <= Call::Function::Loop) given.calls.push_back(call.argument);
  }
  if (std::ranges::any_of(given.calls, [&](Term known) { return path.resolve(known) == argument; }))
    return true;
  // A decoder makes no recursive call, and gives nothing longer than its text.
  if (is_of_decoder(argument)) return given.held.allows_lengths(path, argument[0][1]);
  const Summary& summary = engine_->summaries.of(path, argument);
  const auto is_short = [&](Path& one) {
    return given.held.allows_length(one, changing_length(one, summary, argument));
  };
  const auto is_larger = [&](Term known) { return compare(path, argument, known).has_value(); };
  return given.held.allows(path, argument, summary.argument) &&
         (holds({Rule::Always, &summary}) ||
          (holds({Rule::Linear, &summary}) && in_every_case(path, is_short)) ||
          std::ranges::any_of(given.calls, is_larger));
}

void Space::require(Path& path, Term argument, const Given& given) {
  if (!fits(path, argument, given)) refuse(*engine_, path, argument);
}

/// A claim that holds, and by which the call fits if the larger one does.
std::optional<Space::Claim> Space::compare(Path& path, Term argument, Term larger) {
  argument = path.resolve(argument);
  larger = path.resolve(larger);
  if (larger[0][0]->head != argument[0][0]->head) return std::nullopt;
  const Summary& outer = engine_->summaries.of(path, larger);
  for (const Position& at : open_positions(outer.argument)) {
    const Term part = part_at(argument, at);
    const Term whole = part_at(larger, at);
    if (!part || !whole || part == whole || replace_at(path.terms(), larger, at, part) != argument) continue;
    for (const Rule rule : {Rule::Shorter, Rule::Front, Rule::Back}) {
      Claim claim{rule, &engine_->summaries.of(path, argument), &outer, at, rule != Rule::Back};
      if (!is_related(path, claim, part, whole)) continue;
      if (holds(claim)) return claim;
      claim.of_results = false;
      if (holds(claim)) return claim;
    }
  }
  return std::nullopt;
}

bool Space::is_related(Path& path, const Claim& claim, Term part, Term whole) {
  const Shape* shape = shape_at(claim.larger->argument, claim.position);
  if (claim.rule == Rule::Front) return is_sequence(shape) && starts_with(path.terms(), whole, part);
  if (claim.rule == Rule::Back) return is_list(shape) && ends_with(whole, part);
  return in_every_case(path, [&](Path& one) { return one.entails(is_no_larger(one, part, whole, shape)); });
}

// A claim is checked on one step, and assumed of the calls that the step makes. That is an induction on the
// run of the ghost: the first value to pass the bound would be given to a call or given by one, and all that
// the check has assumed by then is about calls that have returned.
bool Space::holds(const Claim& claim) {
  if (const auto known = claims_.find(claim); known != claims_.end()) return known->second;
  const auto before = claims_;
  const Override outermost(nesting_, 0);
  claims_[claim] = true;
  const auto check = [&](Path& path) {
    if (claim.larger == nullptr) return check_alone(path, claim);
    return claim.rule == Rule::Back ? check_back(path, claim) : check_beside(path, claim);
  };
  try {
    if (for_each_path(*engine_, {}, check)) return true;
  } catch (const Stuck&) {       // NOLINT(bugprone-empty-catch): the claim is dropped below.
  } catch (const WouldSplit&) {  // NOLINT(bugprone-empty-catch)
  } catch (...) {
    claims_ = before;
    throw;
  }
  // What was concluded meanwhile may rest on it.
  claims_ = before;
  return claims_[claim] = false;
}

bool Space::check_alone(Path& path, const Claim& claim) {
  const Term argument = path.fresh(claim.summary->argument);
  Given given{.held = {.values = {argument}}};
  if (claim.rule == Rule::Linear) given.held.lengths = {changing_length(path, *claim.summary, argument)};
  const Term result = step_of_ghost(path, argument, given);
  const Term function = argument[0][0];
  if (function.is(Head::Kind::Native) && engine_->native(function).keeps_layout) return true;
  given.held.add_calls(path.facts());
  return given.held.allows(path, result, claim.summary->result);
}

/// Both calls take their step. All that the larger one makes is within the bound, and the ghost may lean on
/// it.
bool Space::check_beside(Path& path, const Claim& claim) {
  const Term larger = path.fresh(claim.larger->argument);
  const Term whole = part_at(larger, claim.position);
  const Term part = claim.rule == Rule::Front ? arbitrary_front(path, whole)
                                              : part_at(path.fresh(claim.summary->argument), claim.position);
  if (!part) return false;
  if (claim.rule == Rule::Shorter)
    path.assume(is_no_larger(path, part, whole, shape_at(claim.larger->argument, claim.position)));
  const Term argument = replace_at(path.terms(), larger, claim.position, part);
  Given given{.held = {.values = {larger, argument}}};
  const Term limit = step_of_larger(path, larger, given);
  const Term result = step_of_ghost(path, argument, given);
  if (claim.of_results && !is_shortened(path, result, limit, claim.larger->result)) {
    path.check();
    return false;
  }
  given.held.add_calls(path.facts());
  return given.held.allows(path, result, claim.summary->result);
}

/// Given a list that is not empty, the function calls itself on the tail, and changes nothing else.
bool Space::check_back(Path& path, const Claim& claim) {
  const Term larger = path.fresh(claim.larger->argument);
  const Term list = path.expose(part_at(larger, claim.position));
  if (!list.is_cons()) return true;
  Given given;
  step_of_larger(path, larger, given);
  const Term next = path.resolve(replace_at(path.terms(), larger, claim.position, list[1]));
  return path.has_shape(next, claim.larger->argument) &&
         std::ranges::any_of(given.calls, [&](Term made) { return path.resolve(made) == next; });
}

/// The result of a call that fits. It and the calls that the step makes are added to what is given.
Term Space::step_of_larger(Path& path, Term argument, Given& given) {
  return given.held.values.emplace_back(audited_step(*engine_, path, argument, [&](Term made) {
    if (!is_of_decoder(made)) given.calls.push_back(made);
  }));
}

/// Throws `Stuck` before a call that may not fit, since its fact could end the path.
Term Space::step_of_ghost(Path& path, Term argument, const Given& given) {
  return audited_step(*engine_, path, argument, [&](Term made) {
    if (!fits(path, made, given)) return run_in_place(path, made, given);
    for (const Term larger : given.calls) assume_result(path, made, larger);
  });
}

/// A call that needs no split, such as `String.concat "" [a; b]`, is followed to its end, and becomes a fact.
void Space::run_in_place(Path& path, Term argument, Given given) {
  const Override deeper(nesting_, nesting_ + 1);
  const Override unsplit(path.splits_forbidden, true);
  const auto require_held = [&](Term value, const Shape* shape) {
    given.held.add_calls(path.facts());
    if (nesting_ > kMaxCallsInPlace || !given.held.allows(path, value, shape))
      refuse(*engine_, path, argument);
  };
  if (is_of_decoder(argument)) refuse(*engine_, path, argument);
  const Summary& summary = engine_->summaries.of(path, argument);
  require_held(argument, summary.argument);
  const Term result = step_of_ghost(path, argument, given);
  require_held(result, summary.result);
  path.unify(record_ghost(*engine_, path, argument), result);
}

/// Assumes what a claim says of the results of the two calls, if there is one that does.
void Space::assume_result(Path& path, Term argument, Term larger) {
  const std::optional<Claim> claim = compare(path, argument, larger);
  const Term limit = claim && claim->of_results ? path.find(Call::Function::Apply, larger) : Term();
  if (!limit) return;
  if (!is_shortened(path, record_ghost(*engine_, path, argument), limit, claim->larger->result))
    throw Impossible{};
}

}  // namespace authcheck::symbolic
