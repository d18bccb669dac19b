#include "checker/refute/backend/replay.h"

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace authcheck::checker::refuter::backend {
namespace {

using enum Reply::Kind;
using obligations::kSides;

/// What a round costs outside the evaluator, in its steps.
constexpr std::int64_t kStepsPerRound = 100;

bool is_inconclusive(const Reply& reply) { return reply.is(Stopped) || reply.is(Unsupported); }

std::optional<Breach> breach_of_safety(const Sides<Reply>& replies) {
  constexpr Sides<std::string_view> kRaises{"the prover raises", "the verifier raises", "the ideal raises"};
  constexpr Sides<std::string_view> kMisuses{"the prover misuses a representation",
                                             "the verifier misuses a representation",
                                             "the ideal misuses a representation"};
  for (const Side side : kSides) {
    if (replies[side].failed())
      return Breach{Property::Safety, side, (replies[side].is(Raised) ? kRaises : kMisuses)[side]};
  }
  return std::nullopt;
}

std::optional<Breach> breach_of_security(const Sides<Reply>& replies) {
  const auto breach = [](std::string_view summary) {
    return Breach{Property::Security, Side::Verifier, summary};
  };
  if (!replies.verifier.is(Returned)) return std::nullopt;
  if (replies.ideal.is(GaveUp)) return breach("the verifier accepts although the client raises on the ideal");
  if (replies.ideal.is(Returned) && replies.ideal.result != replies.verifier.result) {
    return breach("the verifier accepts a result that is not the ideal's");
  }
  return std::nullopt;
}

std::optional<Breach> breach_of_correctness(const Sides<Reply>& replies) {
  const auto breach = [](Side side, std::string_view summary) {
    return Breach{Property::Correctness, side, summary};
  };
  const auto& [prover, verifier, ideal] = replies;
  if (prover.is(Returned) && ideal.is(GaveUp))
    return breach(Side::Prover, "the prover hides the client's exception");
  if (!ideal.is(Returned)) return std::nullopt;
  if (prover.is(GaveUp)) return breach(Side::Prover, "the client raises on the prover but not on the ideal");
  if (!prover.is(Returned)) return std::nullopt;
  if (prover.result != ideal.result) return breach(Side::Prover, "the prover's result is not the ideal's");
  if (!verifier.is(Returned))
    return breach(Side::Verifier, "the verifier does not accept the prover's proof");
  if (verifier.result != ideal.result)
    return breach(Side::Verifier, "on the prover's proof, the verifier's result is not the ideal's");
  return std::nullopt;
}

std::size_t weight(const Sample& value) {
  std::size_t total = 0;
  each_node(value, [&](const Sample& node) {
    total += 8 + node.bytes.size() + std::bit_width(static_cast<std::uint64_t>(std::abs(node.number)));
  });
  return total;
}

}  // namespace

const Breach* Playback::breach_of(Property property) const {
  const auto found = std::ranges::find(breaches, property, &Breach::property);
  return found == breaches.end() ? nullptr : &*found;
}

Stage::Stage(const core::Program& program, const obligations::Backend& backend, Types& types)
    : players_{Player(program, backend.kits.prover, Side::Prover, types),
               Player(program, backend.kits.verifier, Side::Verifier, types),
               Player(program, backend.kits.ideal, Side::Ideal, types)} {}

Playback Stage::play(const Trial& trial) {
  Playback playback;
  playback.rounds.resize(trial.size());
  for (const Side side : kSides) {
    players_[side].start(trial);
    for (std::size_t i = 0; i < trial.size(); ++i) {
      const Round& round = trial[i];
      Sides<Reply>& replies = playback.rounds[i];
      const bool has_proof = round.forged || replies.prover.is(Returned);
      if (!round.involves(side) || (side == Side::Verifier && !has_proof)) continue;
      overhead_ += kStepsPerRound;
      const Reply& reply = replies[side] =
          players_[side].run(i, round.forged ? *round.forged : replies.prover.sent);
      if (reply.is(Unsupported) && !refusal_) refusal_ = reply;
      // What a process does after a misuse is not defined.
      if (is_inconclusive(reply) || (reply.is(Misused) && i + 1 < trial.size())) return playback;
    }
  }
  const Sides<Reply>& last = playback.rounds.back();
  for (const auto judge : {breach_of_safety, breach_of_security, breach_of_correctness}) {
    if (const std::optional<Breach> breach = judge(last)) playback.breaches.push_back(*breach);
  }
  return playback;
}

Proof Stage::honest_proof(Client client) {
  each_client(client, [](Client& part) {
    if (part.kind == Client::Kind::Raise) part = {};
  });
  const Trial trial{{.client = std::move(client)}};
  overhead_ += kStepsPerRound;
  players_.prover.start(trial);
  return players_.prover.run(0, {}).sent;
}

std::int64_t Stage::work() const {
  return overhead_ + players_.prover.work() + players_.verifier.work() + players_.ideal.work();
}

std::size_t weight(const Trial& trial) {
  std::size_t total = 0;
  for (const Round& round : trial) {
    total += 40 + static_cast<std::size_t>(round.again) + static_cast<std::size_t>(round.prover_alone);
    each_client(round.client, [&](const Client& client) {
      total +=
          8 + static_cast<std::size_t>(client.kind) + client.number + static_cast<std::size_t>(client.early);
      total += client.has_value() ? weight(client.value) + 8 * client.descent.size() : 0;
    });
    if (!round.forged) continue;
    ++total;
    for (const std::string& item : *round.forged) total += 4 + item.size();
  }
  return total;
}

}  // namespace authcheck::checker::refuter::backend
