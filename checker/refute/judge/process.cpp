#include "checker/refute/judge/process.h"

#include <algorithm>

namespace authcheck::checker::refuter {
namespace {

constexpr std::int64_t kFuelPerWeight = 4;
constexpr int kDeepestEvidence = 64;

/// An operation reads a few items for each node. A scheme may build a whole tree from a short list.
concrete::Limits limits_of(Subject::Kind kind) {
  if (kind == Subject::Kind::Operation) return {.fuel = 30'000, .memory = 16U << 20U};
  return {.fuel = kind == Subject::Kind::Backend ? 1'000'000 : 400'000, .depth = 50'000};
}

/// A type that recurs outside `auth` has none.
bool has_evidence(const obligations::Kit& kit, const Type& type, int depth = 0) {
  const auto combinator = combinator_for(type);
  return combinator && kit.evidence.contains(combinator->name) && depth < kDeepestEvidence &&
         std::ranges::all_of(combinator->arguments,
                             [&](const Type* part) { return has_evidence(kit, *part, depth + 1); });
}

}  // namespace

Process::Process(const Subject& subject, Side side)
    : subject_(subject),
      side_(side),
      needs_verifier_(side == Side::Prover && !subject.component.digests.empty()),
      machine_(subject.program) {
  if (subject.has_monad()) load_kit(side);
  for (const core::Symbol& test : subject.backend.rejects_with) {
    if (subject.has_monad() && side == Side::Verifier) load(test, true);
  }
  if (needs_verifier_) load_kit(Side::Verifier);
  for (const Operation& operation : subject.component.operations) {
    const bool is_under_test = &operation == subject.operation || !subject.has_monad();
    if (operation.code[side]) load(*operation.code[side], is_under_test);
    for (const auto* condition : {&operation.precondition, &operation.provable_when}) {
      if (*condition && side == Side::Ideal) load(**condition, is_under_test);
    }
  }
  if (side != Side::Ideal) {
    for (const auto& [type, digest] : subject.component.digests) load(digest, true);
  }
  if (const obligations::Scheme* scheme = subject.scheme; scheme != nullptr && side != Side::Ideal) {
    if (scheme->commit) load(*scheme->commit, true);
    for (const core::Symbol& test : scheme->rejects_with) load(test, false);
  }
  if (!subject.has_monad()) {
    for (const Type& type : *subject.component.types) load_conversion(type);
  }
  fresh_ = machine_.checkpoint();
  trace_.record_steps = !subject.is(Subject::Kind::Backend);
  if (subject.is(Subject::Kind::Operation)) trace_.home = subject.operation->code[side].value().place.source;
}

void Process::load(const core::Symbol& symbol, bool is_under_test) {
  symbols_[&symbol] = machine_.lookup(symbol);
  if (is_under_test) code_.push_back(value_of(symbol));
}

void Process::load_kit(Side side) {
  const obligations::Kit& kit = subject_.backend.kits[side];
  const bool is_under_test = subject_.is(Subject::Kind::Backend);
  for (const core::Symbol* symbol : {&kit.return_, &kit.bind, &kit.auth, &kit.unauth, &kit.run})
    load(*symbol, is_under_test);
  for (const auto& [name, symbol] : kit.evidence) load(symbol, is_under_test);
  // A generic client cannot see into an `auth`, so neither does the judge of a backend.
  if (!is_under_test) prepare(side);
}

/// Makes the evidence that a component needs, and finds the layout of an `auth`.
void Process::prepare(Side side) {
  const obligations::Kit& kit = subject_.backend.kits[side];
  std::vector<const Type*> contents{&string_type()};
  for (const Type& type : *subject_.component.types) {
    if (type.kind == Type::Kind::Auth && !subject_.component.digests.contains(type.parts[0]))
      contents.push_back(type.parts[0]);
  }
  for (const Type* content : contents) {
    try {
      if (has_evidence(kit, *content)) evidence_[side].emplace(content, evidence(side, *content));
    } catch (const Interrupted&) {
      // That is the backend's fault, and this type has no honest value.
    }
  }
  if (!evidence_[side].contains(&string_type())) return;
  const auto before = machine_.checkpoint();
  const Value content = heap().string("?");
  const concrete::Outcome probe =
      machine_.apply(value_of(kit.auth), {evidence_[side].at(&string_type()), content});
  if (probe.returned()) layouts_[side] = find_layout(probe.value, content, side != Side::Ideal);
  machine_.rewind(before);
}

void Process::restart(std::size_t weight) {
  machine_.rewind(fresh_);
  concrete::Limits limits = limits_of(subject_.kind);
  limits.fuel += kFuelPerWeight * static_cast<std::int64_t>(weight);
  machine_.set_limits(limits);
  machine_.set_trace(&trace_);
  trace_.steps.clear();
  trace_.branches.clear();
  trace_.midway = {};
  sealings_.clear();
}

Value Process::call(Value function, std::span<const Value> arguments) {
  const concrete::Outcome outcome = machine_.apply(function, arguments);
  if (!outcome.returned()) throw Interrupted{outcome};
  return outcome.value;
}

Value Process::function(std::function<Value(Value)> body) {
  const auto code = [body = std::move(body)](std::span<const Value> arguments) {
    try {
      return concrete::Outcome{.value = body(arguments[0])};
    } catch (const Interrupted& interrupted) {
      return interrupted.outcome;
    }
  };
  return heap().native({.arity = 1, .code = code});
}

Value Process::aside(const std::function<Value()>& work) {
  const std::size_t branches = trace_.branches.size();
  const Place last_test = trace_.last_test;
  const Value value = work();
  trace_.branches.resize(branches);
  trace_.last_test = last_test;
  return value;
}

bool Process::can_open(const Type& auth) const { return evidence_[side_].contains(auth.parts[0]); }

Value Process::evidence(Side side, const Type& type) {
  if (const auto known = evidence_[side].find(&type); known != evidence_[side].end()) return known->second;
  const obligations::Kit& kit = subject_.backend.kits[side];
  if (!subject_.is(Subject::Kind::Backend) && !has_evidence(kit, type)) throw Interrupted{};
  const Combinator combinator = combinator_for(type).value();
  std::vector<Value> parts;
  for (const Type* argument : combinator.arguments) parts.push_back(evidence(side, *argument));
  return call(value_of(kit.evidence.at(combinator.name)), parts);
}

}  // namespace authcheck::checker::refuter
