#include "checker/refute/component/party.h"

#include <algorithm>

namespace authcheck::checker::refuter {
namespace {

using concrete::Outcome;
using Kind = Type::Kind;

constexpr std::int64_t kBaseFuel = 30'000;
constexpr std::int64_t kFuelPerWeight = 4;
constexpr std::size_t kMemory = 16U << 20U;

/// A call that did not return.
struct Interrupted {
  Outcome outcome;
};

/// A sample has no honest value on this side.
struct NoHonestValue {};

void collect_types(const Type& type, std::vector<const Type*>& types) {
  if (std::ranges::find(types, &type) != types.end()) return;
  types.push_back(&type);
  for (const Type* part : type.parts) collect_types(*part, types);
  for (const auto& alternative : type.alternatives) {
    for (const Type* field : alternative.fields) collect_types(*field, types);
  }
}

Reply::Kind ending(const Outcome& outcome) {
  switch (outcome.kind) {
    case Outcome::Kind::Raised: return Reply::Kind::Raised;
    case Outcome::Kind::Misused: return Reply::Kind::Misused;
    case Outcome::Kind::Unsupported: return Reply::Kind::Unsupported;
    default: return Reply::Kind::Stopped;
  }
}

}  // namespace

Party::Party(const Subject& subject, Side side)
    : subject_(subject),
      side_(side),
      needs_verifier_(side == Side::Prover && !subject.component.digests.empty()),
      machine_(subject.program) {
  const auto look_up = [&](const std::optional<core::Symbol>& symbol) {
    if (symbol) symbols_[&*symbol] = machine_.lookup(*symbol);
  };
  load(side);
  if (needs_verifier_) load(Side::Verifier);
  for (const Operation& operation : subject.component.operations) {
    look_up(operation.code[side]);
    if (side != Side::Ideal) continue;
    look_up(operation.precondition);
    look_up(operation.provable_when);
  }
  if (side != Side::Ideal) {
    for (const auto& [type, symbol] : subject.component.digests) symbols_[&symbol] = machine_.lookup(symbol);
  }
  fresh_ = machine_.checkpoint();
  trace_.record_steps = true;
  trace_.home = subject.operation.code[side].value().place.source;
}

void Party::load(Side side) {
  const obligations::Kit& kit = subject_.backend.kits[side];
  for (const core::Symbol* symbol : {&kit.return_, &kit.bind, &kit.auth, &kit.unauth, &kit.run}) {
    symbols_[symbol] = machine_.lookup(*symbol);
  }
  std::vector<const Type*> types{&string_auth_type()};
  for (const Operation& operation : subject_.component.operations) {
    for (const Type* parameter : operation.parameters) collect_types(*parameter, types);
    collect_types(*operation.result, types);
  }
  for (const Type* type : types) {
    if (type->kind != Kind::Auth || subject_.component.digests.contains(type->parts[0])) continue;
    load_evidence(side, *type->parts[0]);
  }
  if (!evidence_[side].contains(&string_type())) return;

  const auto before = machine_.checkpoint();
  const Value content = machine_.heap().string("?");
  const Outcome probe = machine_.apply(value_of(kit.auth), {evidence_[side].at(&string_type()), content});
  if (probe.returned()) layouts_[side] = find_layout(probe.value, content, side != Side::Ideal);
  machine_.rewind(before);
}

void Party::load_evidence(Side side, const Type& type) {
  const auto& offered = subject_.backend.kits[side].evidence;
  const auto combinator = combinator_for(type);
  if (!combinator || !offered.contains(combinator->name)) return;
  // The entry is there but empty while its parts are made, which stops a type that recurs outside `auth`.
  if (!evidence_[side].try_emplace(&type).second) return;
  std::vector<Value> parts;
  for (const Type* argument : combinator->arguments) {
    load_evidence(side, *argument);
    const auto found = evidence_[side].find(argument);
    if (found != evidence_[side].end() && found->second) parts.push_back(found->second);
  }
  if (parts.size() == combinator->arguments.size()) {
    const Outcome made = machine_.apply(machine_.lookup(offered.at(combinator->name)), parts);
    if (made.returned()) evidence_[side][&type] = made.value;
  }
  if (!evidence_[side][&type]) evidence_[side].erase(&type);
}

void Party::restart(std::size_t weight) {
  machine_.rewind(fresh_);
  machine_.set_limits(
      {.fuel = kBaseFuel + kFuelPerWeight * static_cast<std::int64_t>(weight), .memory = kMemory});
  machine_.set_trace(&trace_);
  trace_.steps.clear();
  sealings_.clear();
  trace_.branches.clear();
  last_call_ = nullptr;
}

Value Party::call(Value function, std::initializer_list<Value> arguments) {
  const Outcome outcome = machine_.apply(function, arguments);
  if (!outcome.returned()) throw Interrupted{outcome};
  return outcome.value;
}

bool Party::can_open(const Type& auth) const {
  return !subject_.component.digests.contains(auth.parts[0]) && evidence_[side_].contains(auth.parts[0]);
}

std::vector<Value> Party::code() const {
  const Operation& operation = subject_.operation;
  std::vector<const core::Symbol*> wanted;
  for (const auto* symbol : {&operation.code[side_], &operation.precondition, &operation.provable_when}) {
    if (*symbol) wanted.push_back(&**symbol);
  }
  for (const auto& [type, symbol] : subject_.component.digests) wanted.push_back(&symbol);
  std::vector<Value> values;
  for (const core::Symbol* symbol : wanted) {
    if (symbols_.contains(symbol)) values.push_back(value_of(*symbol));
  }
  return values;
}

// From samples to values.

Value Party::embody(const Sample& sample) {
  // The branches that build an argument say nothing of the operation.
  const std::size_t branches = trace_.branches.size();
  const Place last_test = trace_.last_test;
  try {
    const Value value = views(sample).own;
    trace_.branches.resize(branches);
    trace_.last_test = last_test;
    return value;
  } catch (const Interrupted& interrupted) {
    if (interrupted.outcome.kind == Outcome::Kind::Unsupported) throw;
    throw NoHonestValue{};
  }
}

Party::Views Party::views(const Sample& sample) {
  if (sample.is(Kind::Auth)) {
    const Views content = views(sample.parts[0]);
    const std::size_t begin = trace_.steps.size();
    const Views sealed = authenticate(*sample.type->parts[0], content);
    if (begin < trace_.steps.size()) sealings_.push_back({&sample, begin, trace_.steps.size()});
    return sealed;
  }
  std::vector<Value> own;
  std::vector<Value> verifier;
  for (const Sample& part : sample.parts) {
    const Views both = views(part);
    own.push_back(both.own);
    if (needs_verifier_) verifier.push_back(both.verifier);
  }
  const Value value = assemble(sample, own, machine_.heap());
  return {value, needs_verifier_ && own != verifier ? assemble(sample, verifier, machine_.heap()) : value};
}

Party::Views Party::authenticate(const Type& content, Views views) {
  const auto named = subject_.component.digests.find(&content);
  const bool own_layout = named != subject_.component.digests.end();
  const Value digest =
      own_layout && side_ != Side::Ideal ? call(value_of(named->second), {views.verifier}) : Value();
  const auto on = [&](Side side, Value value) {
    if (own_layout && !is_known(layouts_[side])) throw NoHonestValue{};
    if (own_layout) return wrap(layouts_[side], value, digest, machine_.heap());
    if (!evidence_[side].contains(&content)) throw NoHonestValue{};
    return call(value_of(subject_.backend.kits[side].auth), {evidence_[side].at(&content), value});
  };
  const Value own = on(side_, views.own);
  return {own, needs_verifier_ ? on(Side::Verifier, views.verifier) : own};
}

std::optional<Sample> Party::read(Value value, const Type& type) const {
  return read_sample(value, type, layout());
}

std::optional<Sample> Party::view(const Sample& sample) {
  machine_.set_trace(nullptr);
  std::optional<Sample> seen;
  try {
    seen = read(embody(sample), *sample.type);
  } catch (const NoHonestValue&) {
    seen.reset();
  } catch (const Interrupted&) {
    seen.reset();
  }
  machine_.set_trace(&trace_);
  return seen;
}

// Runs.

bool Party::holds(const core::Symbol& predicate, const std::vector<Sample>& arguments) {
  try {
    Value answer = value_of(predicate);
    for (const Sample& argument : arguments) answer = call(answer, {embody(argument)});
    return answer == Value::of(1);
  } catch (const NoHonestValue&) {
    return false;
  } catch (const Interrupted& interrupted) {
    const Outcome& outcome = interrupted.outcome;
    if (outcome.kind == Outcome::Kind::Unsupported)
      throw InputError(outcome.place, "outside the supported OCaml: " + std::string(outcome.cause));
    return false;
  }
}

Value Party::apply_operation(const Action& action) {
  const std::size_t shared = shared_arguments(action, last_call_);
  last_call_ = nullptr;
  applications_.resize(shared + 1);
  applications_[0] = value_of(action.operation->code[side_].value());
  for (std::size_t i = shared; i < action.arguments.size(); ++i) {
    applications_.push_back(call(applications_.back(), {embody(action.arguments[i])}));
  }
  last_call_ = &action;
  return applications_.back();
}

Value Party::rest(Value items) {
  concrete::Heap& heap = machine_.heap();
  return heap.native({1, [&heap, items, side = side_](std::span<const Value> arguments) {
                        if (side == Side::Ideal) return Outcome{.value = items};
                        if (side == Side::Prover) return Outcome{.value = heap.tuple({items, items})};
                        return Outcome{.value = heap.some(heap.tuple({Value::unit(), arguments[0]}))};
                      }});
}

Value Party::computation(const Action& action) {
  const obligations::Kit& kit = subject_.backend.kits[side_];
  if (action.kind == Action::Kind::Rest) return rest(embody(action.arguments[0]));
  if (action.kind == Action::Kind::Open) {
    if (!can_open(*action.arguments[0].type)) throw NoHonestValue{};
    return call(value_of(kit.unauth), {evidence_[side_].at(&action.result()), embody(action.arguments[0])});
  }
  const Value result = apply_operation(action);
  return action.operation->monadic ? result : call(value_of(kit.return_), {result});
}

/// Binds the computations that have no result yet, and returns the list of all results.
Value Party::sequence(const std::vector<Value>& computations, const std::vector<Value>& results) {
  const obligations::Kit& kit = subject_.backend.kits[side_];
  concrete::Heap& heap = machine_.heap();
  if (results.size() == computations.size()) return call(value_of(kit.return_), {heap.list(results)});
  const auto next = [this, computations, results](std::span<const Value> arguments) {
    std::vector<Value> more = results;
    more.push_back(arguments[0]);
    try {
      return Outcome{.value = sequence(computations, more)};
    } catch (const Interrupted& interrupted) {
      return interrupted.outcome;
    }
  };
  return call(value_of(kit.bind), {computations[results.size()], heap.native({1, next})});
}

/// Takes apart what `run` gave. The reply stays `Misused` if that is not of its type.
void Party::unpack(Value answer, const Round& round, Reply& reply) const {
  reply.kind = Reply::Kind::Misused;
  reply.outcome.cause = "the answer of `run` is not of its type";
  if (side_ == Side::Verifier) {
    if (answer == Value::unit()) reply.kind = Reply::Kind::Rejected;
    if (!is_block(answer, 1)) return;
    answer = answer.field(0);
  } else if (side_ == Side::Prover) {
    const auto sent = is_block(answer, 2) ? read(answer.field(0), string_list_type()) : std::nullopt;
    if (!sent) return;
    for (const Sample& item : sent->parts) reply.sent.push_back(item.bytes);
    answer = answer.field(1);
  }
  reply.results =
      round.actions.size() == 1 ? std::vector{answer} : items_of(answer).value_or(std::vector<Value>{});
  if (reply.results.size() == round.actions.size()) reply.kind = Reply::Kind::Returned;
}

Reply Party::run(const Round& round, const Proof& proof) {
  Reply reply;
  trace_.last_test = {};
  try {
    std::vector<Value> computations;
    for (const Action& action : round.actions) computations.push_back(computation(action));
    const Value whole = computations.size() == 1 ? computations[0] : sequence(computations, {});
    const Value run = value_of(subject_.backend.kits[side_].run);
    std::vector<Value> items;
    for (const std::string& item : proof) items.push_back(machine_.heap().borrowed_string(item));
    const Value stream = machine_.heap().list(items);
    const Value answer = side_ == Side::Verifier ? call(run, {whole, stream}) : call(run, {whole});
    if (const Outcome outcome = machine_.known({.value = answer}); !outcome.returned())
      throw Interrupted{outcome};
    unpack(answer, round, reply);
    reply.place = trace_.last_test;
  } catch (const NoHonestValue&) {
    reply.kind = Reply::Kind::Stopped;
  } catch (const Interrupted& interrupted) {
    reply = {.kind = ending(interrupted.outcome),
             .outcome = interrupted.outcome,
             .place = interrupted.outcome.place};
  }
  return reply;
}

}  // namespace authcheck::checker::refuter
