// Plays a trial on a backend with real SHA-256, and judges it. This is all that `refuted` rests on.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "checker/refute/backend/player.h"

namespace authcheck::checker::refuter::backend {

struct Breach {
  Property property;
  Side side;
  std::string_view summary;
};

struct Playback {
  std::vector<Sides<Reply>> rounds;
  std::vector<Breach> breaches;  ///< At most one for each property.

  [[nodiscard]] const Breach* breach_of(Property property) const;
};

class Stage {
 public:
  Stage(const core::Program& program, const obligations::Backend& backend, Types& types);

  Playback play(const Trial& trial);
  /// What a fresh prover sends for `client`, if the client is kept from raising.
  Proof honest_proof(Client client);

  [[nodiscard]] Player& player(Side side) { return players_[side]; }
  /// The first reply that reached unsupported OCaml.
  [[nodiscard]] const std::optional<Reply>& refusal() const { return refusal_; }
  /// The steps taken so far, by which a search is budgeted.
  [[nodiscard]] std::int64_t work() const;

 private:
  Sides<Player> players_;
  std::optional<Reply> refusal_;
  std::int64_t overhead_ = 0;
};

/// How hard a trial is to read. Shrinking lowers it.
std::size_t weight(const Trial& trial);

}  // namespace authcheck::checker::refuter::backend
