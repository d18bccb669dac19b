// Plays a trial with real SHA-256, and judges it by the contract. This is all that `refuted` rests on.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "checker/refute/component/party.h"
#include "checker/refute/component/trial.h"

namespace authcheck::checker::refuter {

struct Breach {
  Property property;
  Side side;
  std::string_view summary;
};

/// It holds values of the parties, so it lasts until the next play, or until the trial changes.
struct Playback {
  bool admitted = false;             ///< Every call meets its `requires`. If not, nothing was run.
  std::vector<Sides<Reply>> rounds;  ///< The replies in each.
  std::vector<Sample> expected;      ///< The ideal's results in the last round, if it has any.
  std::vector<Breach> breaches;      ///< At most one for each property.

  [[nodiscard]] const Breach* breach_of(Property property) const;
  [[nodiscard]] bool accepted() const {
    return admitted && rounds.back().verifier.kind == Reply::Kind::Returned;
  }
};

class Stage {
 public:
  explicit Stage(const Subject& subject);

  Playback play(const Trial& trial);

  [[nodiscard]] const Subject& subject() const { return subject_; }
  [[nodiscard]] bool has(Side side) const { return parties_[side].has_value(); }
  [[nodiscard]] Party& party(Side side) { return parties_[side].value(); }

  /// The steps taken so far, by which a search is budgeted.
  [[nodiscard]] std::int64_t work() const;
  void charge(std::size_t steps) { overhead_ += static_cast<std::int64_t>(steps); }

 private:
  bool all_meet(const Round& round, std::optional<core::Symbol> Operation::*condition);
  std::optional<std::size_t> first_unrelated(Side side, const Playback& playback);
  void judge(const Round& round, Playback& playback);

  const Subject& subject_;
  Sides<std::optional<Party>> parties_;
  std::int64_t overhead_ = 0;
};

}  // namespace authcheck::checker::refuter
