#include "checker/refute/judge/party.h"

#include <algorithm>

#include "model/concrete/show.h"

namespace authcheck::checker::refuter {
namespace {

using concrete::Outcome;

Reply::Kind ending(const Outcome& outcome) {
  switch (outcome.kind) {
    case Outcome::Kind::Raised: return Reply::Kind::Raised;
    case Outcome::Kind::Misused: return Reply::Kind::Misused;
    case Outcome::Kind::Unsupported: return Reply::Kind::Unsupported;
    default: return Reply::Kind::Stopped;
  }
}

void require_typed(bool is_typed) {
  if (!is_typed) throw Interrupted{{.kind = Outcome::Kind::Misused, .cause = kIllTyped}};
}

/// Nothing can be judged on data with a refused part.
Value known(Value value, Process& process) {
  const Outcome outcome = process.machine().known({.value = value});
  if (!outcome.returned()) throw Interrupted{outcome};
  return value;
}

bool truth_of(Value value, Process& process) {
  require_typed(known(value, process) == Value::of(0) || value == Value::of(1));
  return value == Value::of(1);
}

/// A library's value may be one that no sample stands for, so a failure is no fault.
Sample sample_of(Value value, const Type& type, Process& process) {
  std::optional<Sample> sample = process.read(known(value, process), type);
  if (!sample) throw Interrupted{};
  return std::move(*sample);
}

}  // namespace

void Party::restart(const Trial& trial, std::size_t weight) {
  trial_ = &trial;
  process_.restart(weight);
  client_.restart(trial);
}

Reply Party::run(std::size_t round, const Sample* proof) {
  Reply reply{.kind = Reply::Kind::Returned};
  Place stop;
  process_.trace().last_test = {};
  try {
    if (subject_.has_monad()) {
      run_client(round, proof, reply);
    } else if (!accepts((*trial_)[round], proof, reply)) {
      reply.kind = Reply::Kind::Rejected;
    }
  } catch (const Interrupted& interrupted) {
    const Outcome& outcome = interrupted.outcome;
    reply.kind = ending(outcome);
    reply.text = reply.is(Reply::Kind::Raised) ? concrete::show(outcome.value) : std::string(outcome.cause);
    if (reply.is(Reply::Kind::Raised) && client_.has_raised(outcome.value)) reply.kind = Reply::Kind::GaveUp;
    stop = outcome.place;
  }
  reply.place = stop.source != nullptr ? stop : process_.trace().last_test;
  return reply;
}

Value Party::apply(const core::Symbol& function, std::span<const Sample> arguments) {
  std::vector<Value> values;
  for (const Sample& argument : arguments) values.push_back(process_.embody(argument));
  return process_.call(process_.value_of(function), values);
}

bool Party::holds(const core::Symbol& predicate, const Action& action) {
  try {
    const std::span arguments(action.arguments);
    return apply(predicate, subject_.scheme != nullptr ? arguments.first(1) : arguments) == Value::of(1);
  } catch (const Interrupted& interrupted) {
    const Outcome& outcome = interrupted.outcome;
    if (outcome.kind == Outcome::Kind::Unsupported)
      throw InputError(outcome.place, "outside the supported OCaml: " + std::string(outcome.cause));
    return false;
  }
}

// With a monad.

void Party::run_client(std::size_t round, const Sample* proof, Reply& reply) {
  std::vector arguments{client_.computation(round)};
  if (proof != nullptr) arguments.push_back(process_.embody(*proof));
  const Value run = process_.value_of(subject_.backend.kits[side_].run);
  const Outcome outcome = process_.machine().apply(run, arguments);
  if (side_ == Side::Verifier && is_rejection(outcome, subject_.backend.rejects_with)) {
    reply.kind = Reply::Kind::Rejected;
    return;
  }
  if (!outcome.returned()) throw Interrupted{outcome};
  unpack(known(outcome.value, process_), (*trial_)[round], reply);
}

bool Party::is_rejection(const Outcome& outcome, const std::vector<core::Symbol>& tests) {
  const auto is_it = [&](const core::Symbol& test) {
    return process_.call(test, {outcome.value}) == Value::of(1);
  };
  return outcome.kind == Outcome::Kind::Raised && std::ranges::any_of(tests, is_it);
}

void Party::unpack(Value answer, const Round& round, Reply& reply) {
  const bool is_wrapped = side_ != Side::Ideal && subject_.backend.kits[side_].gives_option;
  if (side_ == Side::Verifier && is_wrapped && answer == Value::unit()) {
    reply.kind = Reply::Kind::Rejected;
    return;
  }
  if (is_wrapped) {
    require_typed(is_plain(answer, side_ == Side::Prover ? 2 : 1));
    if (side_ == Side::Prover) reply.sent = process_.read(answer.field(0), subject_.proof_type(round));
    require_typed(side_ != Side::Prover || reply.sent);
    answer = answer.fields().back();
  }
  const std::size_t count = round.actions.size();
  require_typed(count == 1 || is_plain(answer, count));
  for (std::size_t i = 0; i < count; ++i) {
    const Type& type = *subject_.types.result_of(round.actions[i]);
    reply.results.push_back(process_.read(count == 1 ? answer : answer.field(i), type));
    // A client would misuse it. An operation's side may have its own version of a type, and is then
    // unrelated.
    require_typed(reply.results.back() || !subject_.is(Subject::Kind::Backend));
  }
}

// With none.

bool Party::accepts(const Round& round, const Sample* proof, Reply& reply) {
  if (side_ == Side::Verifier) return verifies(round, *proof, reply);
  const Action& action = round.actions[0];
  const core::Symbol& code = action.operation->code[side_].value();
  const std::span arguments(action.arguments);
  if (side_ == Side::Ideal) {
    reply.function = action.operation->name;
    const bool equivocates = subject_.equivocates(round);
    return truth_of(apply(code, arguments.subspan(equivocates ? 1 : 0)), process_) != equivocates;
  }
  reply.function = "commit";
  process_.aside([&] { return apply(subject_.scheme->commit.value(), arguments.first(1)); });
  reply.function = "prove";
  reply.sent = sample_of(apply(code, arguments), *subject_.scheme->proof, process_);
  return true;
}

bool Party::verifies(const Round& round, const Sample& proof, Reply& reply) {
  const std::vector<Sample>& arguments = round.actions[0].arguments;
  if (!subject_.equivocates(round)) return verify(commit(arguments[0], reply), arguments[1], proof, reply);
  return verify(process_.embody(arguments[0]), arguments[1], proof.parts[0], reply) &&
         verify(process_.embody(arguments[0]), arguments[2], proof.parts[1], reply);
}

/// It runs here so that the search sees how the root was made, and leaves the verifier's state as it was.
Value Party::commit(const Sample& data, Reply& reply) {
  reply.function = "commit";
  const concrete::Heap::Mark before = process_.heap().mark();
  return process_.aside([&] {
    const concrete::Outcome made =
        process_.machine().apply(process_.value_of(subject_.scheme->commit.value()), {process_.embody(data)});
    const bool is_apart = process_.heap().restore(before, made.returned() ? made.value : Value::unit());
    if (!made.returned()) throw Interrupted{made};
    if (!is_apart) throw Interrupted{};
    reply.root = sample_of(made.value, *subject_.scheme->root, process_);
    return made.value;
  });
}

bool Party::verify(Value root, const Sample& query, const Sample& proof, Reply& reply) {
  reply.function = "verify";
  const Value code = process_.value_of(subject_.operation->code.verifier.value());
  const Outcome outcome =
      process_.machine().apply(code, {root, process_.embody(query), process_.embody(proof)});
  if (outcome.returned()) return truth_of(outcome.value, process_);
  if (is_rejection(outcome, subject_.scheme->rejects_with)) return false;
  throw Interrupted{outcome};
}

}  // namespace authcheck::checker::refuter
