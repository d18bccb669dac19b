// Plays a trial with real hashes, and judges it. This folder is all that `refuted` rests on.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "checker/refute/judge/party.h"

namespace authcheck::checker::refuter {

struct Breach {
  Property property;
  Side side;
  std::string summary;
};

/// The parties' traces point into it and into the trial, until the next play.
struct Playback {
  bool admitted = false;             ///< Every call meets its `requires`. If not, nothing was run.
  std::vector<Sides<Reply>> rounds;  ///< The replies in each.
  std::vector<Breach> breaches;      ///< At most one for each property.

  [[nodiscard]] const Breach* breach_of(Property property) const;
  [[nodiscard]] bool ends(Side side, Reply::Kind kind) const {
    return admitted && rounds.back()[side].is(kind);
  }
  [[nodiscard]] bool accepted() const { return ends(Side::Verifier, Reply::Kind::Returned); }
};

class Stage {
 public:
  explicit Stage(const Subject& subject);

  Playback play(const Trial& trial);
  /// Whether the honest run keeps to the spec's `max_length`, in its arguments, its proofs and all that it
  /// hashes. It counts as a play.
  bool is_short(const Trial& trial);

  /// What a fresh prover sends for a generic client, if that is kept from raising.
  Sample honest_proof(const Action& action);
  /// On a fresh verifier: the `auth` of `value` if that is a string, and else the last digest that it took.
  std::string fingerprint(const Sample& value);

  /// Runs the verifier alone on the forged proof of a trial's one round, under other limits.
  Reply strain(const Trial& trial, const concrete::Limits& limits);

  [[nodiscard]] const Subject& subject() const { return subject_; }
  Process& process(Side side) { return party(side).process(); }
  /// The `Process::code` of all sides.
  std::vector<Value> code();

  /// The steps taken so far, by which a search is budgeted.
  std::int64_t work();
  void charge(std::size_t steps) { overhead_ += static_cast<std::int64_t>(steps); }

 private:
  Playback play_unbounded(const Trial& trial);
  Party& party(Side side) { return parties_[side].value(); }
  bool all_meet(const Round& round, std::optional<core::Symbol> Operation::*condition);
  /// Such a run is no fault. The search comes upon one only with a hash of a few bytes.
  bool has_collision();
  void run(const Trial& trial, std::size_t index, Sides<Reply>& replies);
  const Action* first_unrelated(Side side, const Round& round, const Sides<Reply>& replies);
  std::vector<Breach> breaches_in(const Round& round, const Sides<Reply>& replies);

  const Subject& subject_;
  Sides<std::optional<Party>> parties_;
  std::int64_t overhead_ = 0;
};

}  // namespace authcheck::checker::refuter
