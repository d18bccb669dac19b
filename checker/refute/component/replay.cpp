#include "checker/refute/component/replay.h"

#include <algorithm>

namespace authcheck::checker::refuter {
namespace {

using obligations::kSides;

/// What a play costs beside the steps of the machines.
constexpr std::size_t kPlayCost = 100;
constexpr std::size_t kWeightPerStep = 40;

std::string_view failure(Side side, Reply::Kind kind) {
  constexpr Sides<std::string_view> kRaises{
      "the prover raises an exception", "the verifier raises an exception", "the ideal raises an exception"};
  constexpr Sides<std::string_view> kMisuses{"the prover misuses the representation of a value",
                                             "the verifier misuses the representation of a value",
                                             "the ideal misuses the representation of a value"};
  return kind == Reply::Kind::Raised ? kRaises[side] : kMisuses[side];
}

/// An exception is part of a process's past. After any other interruption, its state is not known.
bool goes_on(const Sides<Reply>& replies) {
  return std::ranges::all_of(kSides, [&](Side side) { return replies[side].kind <= Reply::Kind::Raised; });
}

/// Whether each `auth` in a sample shows its content.
bool is_whole(const Sample& sample) {
  return !(sample.is(Type::Kind::Auth) && sample.parts.empty()) &&
         std::ranges::all_of(sample.parts, is_whole);
}

}  // namespace

const Breach* Playback::breach_of(Property property) const {
  const auto found = std::ranges::find(breaches, property, &Breach::property);
  return found == breaches.end() ? nullptr : &*found;
}

Stage::Stage(const Subject& subject) : subject_(subject) {
  for (const Side side : kSides) {
    if (subject.operation.code[side]) parties_[side].emplace(subject, side);
  }
  overhead_ = -work();
}

std::int64_t Stage::work() const {
  std::int64_t total = overhead_;
  for (const Side side : kSides) {
    if (const auto& party = parties_[side]) total += party->machine().work();
  }
  return total;
}

bool Stage::all_meet(const Round& round, std::optional<core::Symbol> Operation::*condition) {
  return std::ranges::all_of(round.actions, [&](const Action& action) {
    if (action.kind != Action::Kind::Call) return true;
    const auto& predicate = action.operation->*condition;
    return !predicate || party(Side::Ideal).holds(*predicate, action.arguments);
  });
}

Playback Stage::play(const Trial& trial) {
  const std::size_t size = weight(trial);
  charge(kPlayCost + size / kWeightPerStep);
  for (const Side side : kSides) {
    if (has(side)) party(side).restart(size);
  }
  Playback playback;
  playback.admitted = std::ranges::all_of(
      trial.rounds, [&](const Round& round) { return all_meet(round, &Operation::precondition); });
  if (!playback.admitted) return playback;

  playback.rounds.resize(trial.rounds.size());
  for (std::size_t i = 0; i < trial.rounds.size(); ++i) {
    const Round& round = trial.rounds[i];
    Sides<Reply>& replies = playback.rounds[i];
    if (round.involves(Side::Prover) && has(Side::Prover))
      replies.prover = party(Side::Prover).run(round, {});
    if (round.involves(Side::Ideal)) replies.ideal = party(Side::Ideal).run(round, {});
    if (round.involves(Side::Verifier)) {
      replies.verifier = party(Side::Verifier).run(round, round.forged ? *round.forged : replies.prover.sent);
    }
    if (i + 1 < trial.rounds.size() && !goes_on(replies)) return playback;
  }
  judge(trial.last(), playback);
  return playback;
}

/// The first action for which a side's result is not its honest view of the ideal's.
std::optional<std::size_t> Stage::first_unrelated(Side side, const Playback& playback) {
  const Reply& reply = playback.rounds.back()[side];
  if (reply.kind != Reply::Kind::Returned) return std::nullopt;
  for (std::size_t i = 0; i < playback.expected.size(); ++i) {
    const auto wanted = party(side).view(playback.expected[i]);
    if (wanted && party(side).read(reply.results[i], *wanted->type) != wanted) return i;
  }
  return std::nullopt;
}

void Stage::judge(const Round& round, Playback& playback) {
  const Sides<Reply>& replies = playback.rounds.back();
  for (std::size_t i = 0; i < replies.ideal.results.size(); ++i) {
    auto result = party(Side::Ideal).read(replies.ideal.results[i], round.actions[i].result());
    if (!result || !is_whole(*result)) break;
    playback.expected.push_back(std::move(*result));
  }
  std::vector<Breach> found;
  const auto add = [&](Property property, Side side, std::string_view summary) {
    found.push_back({property, side, summary});
  };

  for (const Side side : {Side::Prover, Side::Verifier, Side::Ideal}) {
    if (!replies[side].failed()) continue;
    add(Property::Safety, side, failure(side, replies[side].kind));
    add(Property::Correctness, side, failure(side, replies[side].kind));
  }
  if (const auto wrong = first_unrelated(Side::Verifier, playback)) {
    if (round.actions[*wrong].kind == Action::Kind::Rest) {
      add(Property::Correctness, Side::Verifier,
          "the verifier does not leave exactly what follows the prover's items");
    } else {
      add(Property::Security, Side::Verifier, "the verifier accepts a result that is not the ideal's");
      add(Property::Correctness, Side::Verifier, "the verifier's result is not the ideal's");
    }
  }
  if (first_unrelated(Side::Prover, playback)) {
    add(Property::Correctness, Side::Prover, "the prover's result is not the ideal's");
  }
  if (replies.verifier.kind == Reply::Kind::Rejected && replies.prover.kind == Reply::Kind::Returned) {
    add(Property::Correctness, Side::Verifier, "the verifier rejects the prover's proof");
  }

  const bool honest = replies.prover.kind == Reply::Kind::Returned || replies.prover.failed();
  const bool complete = honest && !found.empty() && all_meet(round, &Operation::provable_when);
  for (const Breach& breach : found) {
    if (breach.property == Property::Correctness && !complete) continue;
    if (playback.breach_of(breach.property) == nullptr) playback.breaches.push_back(breach);
  }
}

}  // namespace authcheck::checker::refuter
