#include "checker/refute/judge/stage.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace authcheck::checker::refuter {
namespace {

using enum Reply::Kind;
using obligations::kSides;

/// What a play costs beside the steps of the machines.
constexpr std::size_t kPlayCost = 100;
constexpr std::size_t kWeightPerStep = 40;

std::string failure(Side side, const Reply& reply) {
  return fmt::format(
      "{} {}",
      reply.function.empty() ? fmt::format("the {}", name(side)) : fmt::format("`{}`", reply.function),
      reply.is(Raised) ? "raises an exception" : "misuses the representation of a value");
}

/// The verifier has accepted where the ideal refuses.
Breach undue_acceptance(const Subject& subject, const Round& round) {
  if (subject.equivocates(round))
    return {Property::Binding, Side::Verifier, "`verify` accepts two queries that conflict, under one root"};
  return {Property::Security, Side::Verifier,
          subject.has_monad() ? "the verifier accepts although the client raises on the ideal"
                              : "`verify` accepts a query for which `claim` is false"};
}

/// Whether something may be sent after the items of an operation with `proof: whole`.
bool follows_whole_proof(const Round& round) {
  bool has_ended = false;
  for (const Action& action : round.actions) {
    if (has_ended && action.monadic() && !(action.is(Action::Kind::Rest) && action.value().parts.empty()))
      return true;
    has_ended =
        has_ended || (action.is(Action::Kind::Call) && action.monadic() && action.operation->is_read_whole);
  }
  return false;
}

/// An exception is part of a process's past. After any other interruption, its state is not known.
bool goes_on(const Sides<Reply>& replies) {
  return std::ranges::all_of(kSides, [&](Side side) { return replies[side].kind <= Raised; });
}

}  // namespace

const Breach* Playback::breach_of(Property property) const {
  const auto found = std::ranges::find(breaches, property, &Breach::property);
  return found == breaches.end() ? nullptr : &*found;
}

Stage::Stage(const Subject& subject) : subject_(subject) {
  for (const Side side : kSides) {
    if (subject.has(side)) parties_[side].emplace(subject, side);
  }
  overhead_ = -work();
}

std::int64_t Stage::work() {
  std::int64_t total = overhead_;
  for (const Side side : kSides) total += subject_.has(side) ? process(side).machine().work() : 0;
  return total;
}

std::vector<Value> Stage::code() {
  std::vector<Value> all;
  for (const Side side : kSides) {
    if (subject_.has(side)) std::ranges::copy(process(side).code(), std::back_inserter(all));
  }
  return all;
}

bool Stage::all_meet(const Round& round, std::optional<core::Symbol> Operation::*condition) {
  return std::ranges::all_of(round.actions, [&](const Action& action) {
    if (!action.is(Action::Kind::Call)) return true;
    const auto& predicate = action.operation->*condition;
    return !predicate || party(Side::Ideal).holds(*predicate, action);
  });
}

bool Stage::has_collision() {
  std::map<std::pair<std::string_view, std::string_view>, std::string_view> preimages;
  for (const Side side : kSides) {
    if (!subject_.has(side)) continue;
    for (const auto& [preimage, digest, algorithm] : process(side).machine().hashed()) {
      if (preimages.emplace(std::pair(algorithm, digest), preimage).first->second != preimage) return true;
    }
  }
  return false;
}

bool Stage::is_short(const Trial& trial) {
  const auto most = static_cast<std::size_t>(subject_.backend.max_length.value());
  bool all = true;
  const auto measure = [&](const Sample& whole) {
    each_node(whole, [&](const Sample& node) { all = all && node.bytes.size() <= most; });
  };
  const Trial honest = honest_twin(trial);
  each_argument(honest, measure);
  for (const Sides<Reply>& replies : play_unbounded(honest).rounds) {
    if (replies.prover.sent) measure(*replies.prover.sent);
  }
  for (const Side side : kSides) {
    if (!subject_.has(side)) continue;
    for (const concrete::Hashed& one : process(side).machine().hashed())
      all = all && one.preimage.size() <= most;
  }
  return all;
}

Playback Stage::play(const Trial& trial) {
  Playback playback = play_unbounded(trial);
  if (playback.breaches.empty() || !subject_.backend.max_length) return playback;
  const bool counts = is_short(trial);
  playback = play_unbounded(trial);
  if (!counts) playback.breaches.clear();
  return playback;
}

Playback Stage::play_unbounded(const Trial& trial) {
  const std::size_t size = weight(trial);
  charge(kPlayCost + size / kWeightPerStep);
  for (const Side side : kSides) {
    if (subject_.has(side)) party(side).restart(trial, size);
  }
  Playback playback;
  playback.admitted = std::ranges::all_of(
      trial, [&](const Round& round) { return all_meet(round, &Operation::precondition); });
  if (!playback.admitted) return playback;

  playback.rounds.resize(trial.size());
  for (std::size_t i = 0; i < trial.size(); ++i) {
    run(trial, i, playback.rounds[i]);
    if (i + 1 < trial.size() && !goes_on(playback.rounds[i])) return playback;
  }
  const Sides<Reply>& replies = playback.rounds.back();
  std::vector<Breach> found = breaches_in(trial.back(), replies);
  if (!found.empty() && has_collision()) return playback;
  const bool is_provable = !found.empty() && !replies.prover.is(Absent) && replies.prover.kind <= Misused &&
                           all_meet(trial.back(), &Operation::provable_when) &&
                           !follows_whole_proof(trial.back());
  for (Breach& breach : found) {
    if (breach.property == Property::Correctness && !is_provable) continue;
    if (playback.breach_of(breach.property) == nullptr) playback.breaches.push_back(std::move(breach));
  }
  return playback;
}

void Stage::run(const Trial& trial, std::size_t index, Sides<Reply>& replies) {
  const Round& round = trial[index];
  if (round.involves(Side::Ideal) || !subject_.has_monad()) replies.ideal = party(Side::Ideal).run(index);
  // A scheme's prover is called only where the claim holds.
  if (round.involves(Side::Prover) && subject_.can_be_honest(round) &&
      (subject_.has_monad() || replies.ideal.is(Returned))) {
    replies.prover = party(Side::Prover).run(index);
  }
  if (round.involves(Side::Verifier) && (round.forged || replies.prover.is(Returned)))
    replies.verifier =
        party(Side::Verifier).run(index, round.forged ? &*round.forged : &replies.prover.sent.value());
}

/// The first action for which a side's result is not its honest view of the ideal's.
const Action* Stage::first_unrelated(Side side, const Round& round, const Sides<Reply>& replies) {
  if (!replies[side].is(Returned) || !replies.ideal.is(Returned)) return nullptr;
  for (std::size_t i = 0; i < replies.ideal.results.size(); ++i) {
    const std::optional<Sample>& expected = replies.ideal.results[i];
    const std::optional<Sample> wanted = expected ? process(side).view(*expected) : std::nullopt;
    if (wanted && replies[side].results[i] != wanted) return &round.actions[i];
  }
  return nullptr;
}

/// Those of correctness count only where the prover has to give a proof.
std::vector<Breach> Stage::breaches_in(const Round& round, const Sides<Reply>& replies) {
  const auto& [prover, verifier, ideal] = replies;
  if (subject_.is(Subject::Kind::Assertion)) {
    if (!ideal.failed() && !ideal.refused()) return {};
    return {{Property::Holds, Side::Ideal,
             ideal.failed() ? failure(Side::Ideal, ideal) : "the property is false"}};
  }
  std::vector<Breach> found;
  const auto incorrect = [&](Side side, const char* summary) {
    found.push_back({Property::Correctness, side, summary});
  };
  for (const Side side : kSides) {
    if (!replies[side].failed()) continue;
    for (const Property property : {Property::Safety, Property::Correctness})
      found.push_back({property, side, failure(side, replies[side])});
  }
  if (verifier.is(Returned) && ideal.refused()) found.push_back(undue_acceptance(subject_, round));
  if (const Action* wrong = first_unrelated(Side::Verifier, round, replies)) {
    if (wrong->is(Action::Kind::Rest)) {
      incorrect(Side::Verifier, "the verifier does not leave exactly what follows the prover's items");
    } else {
      found.push_back(
          {Property::Security, Side::Verifier, "the verifier accepts a result that is not the ideal's"});
      incorrect(Side::Verifier, "the verifier's result is not the ideal's");
    }
  }
  if (first_unrelated(Side::Prover, round, replies) != nullptr)
    incorrect(Side::Prover, "the prover's result is not the ideal's");
  if (prover.is(Returned) && ideal.is(GaveUp))
    incorrect(Side::Prover, "the prover hides the client's exception");
  if (prover.is(GaveUp) && ideal.is(Returned))
    incorrect(Side::Prover, "the client raises on the prover but not on the ideal");
  if (prover.is(Returned) && verifier.refused()) {
    incorrect(Side::Verifier, subject_.has_monad() ? "the verifier rejects the prover's proof"
                                                   : "`verify` rejects the proof that `prove` gives");
  }
  return found;
}

Sample Stage::honest_proof(const Action& action) {
  const Trial trial = honest_twin({{.actions = {action}}});
  charge(kPlayCost);
  party(Side::Prover).restart(trial, weight(trial));
  return party(Side::Prover).run(0).sent.value_or(subject_.empty_proof());
}

Reply Stage::strain(const Trial& trial, const concrete::Limits& limits) {
  party(Side::Verifier).restart(trial, 0);
  process(Side::Verifier).machine().set_limits(limits);
  return party(Side::Verifier).run(0, &trial[0].forged.value());
}

std::string Stage::fingerprint(const Sample& value) {
  Process& verifier = process(Side::Verifier);
  verifier.restart(0);
  try {
    const Value content = verifier.embody(value);
    const Value auth =
        verifier.call(subject_.backend.kits.verifier.auth, {verifier.evidence(*value.type), content});
    if (auth.is(Value::Kind::String)) return std::string(auth.string());
  } catch (const Interrupted&) {
    return "";
  }
  const std::vector<concrete::Hashed>& hashed = verifier.machine().hashed();
  return hashed.empty() ? "" : std::string(hashed.back().digest);
}

}  // namespace authcheck::checker::refuter
