// The search for breaches: it makes trials, changes those that did something new, and repairs them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>

#include "checker/refute/component/corpus.h"
#include "checker/refute/component/generate.h"
#include "checker/refute/component/mutate.h"
#include "checker/refute/component/replay.h"
#include "checker/refute/component/unify.h"

namespace authcheck::checker::refuter {

struct Tally {
  std::size_t trials = 0;
  std::size_t admitted = 0;  ///< They met `requires`.
  std::size_t forged = 0;
  std::size_t accepted = 0;
  std::size_t stopped = 0;  ///< A side ran out of fuel.
  std::size_t most_leaves = 0;
  std::optional<InputError> unsupported;  ///< The first thing reached that has no meaning here.
};

class Hunt {
 public:
  Hunt(Stage& stage, std::set<Property> wanted, std::uint64_t seed);

  /// Goes on until one more property is breached, or the stage has done `work` in all. Answers whether one
  /// was. It calls `pause` between trials.
  bool run(std::int64_t work, const std::function<void()>& pause);

  /// The properties that are wanted, and not yet breached.
  [[nodiscard]] const std::set<Property>& open() const { return wanted_; }

  /// Shrunk, for each property that was breached.
  [[nodiscard]] const std::map<Property, Trial>& found() const { return found_; }
  [[nodiscard]] const Tally& tally() const { return tally_; }

 private:
  std::size_t next_size();
  std::size_t large_size();
  void explore(Trial base, std::size_t variants);
  void ask_every_position(const Trial& base);
  Trial variant(const Trial& base, const Material& material);
  void forge(Trial& trial, const Material& material);
  void pursue(Trial trial, Material& material);
  bool fit_to_root(Trial& trial, Playback& playback);
  bool repair(Trial& trial, Playback& playback, const Material& material);
  Freedom any_freedom();

  Playback attempt(const Trial& trial);
  void count(const Trial& trial, const Playback& playback);
  void gather(const Trial& trial, const Playback& playback, Material& material);
  bool settle();

  Stage& stage_;
  std::set<Property> wanted_;
  Chance chance_;
  Generator generator_;
  Mutator mutator_;
  Corpus corpus_;
  Tally tally_;
  bool stateful_;
  bool advanced_ = false;  ///< The latest trial did something new.
  // The work spent on two costly things, of which each gets only a share.
  std::int64_t grinding_ = 0;
  std::int64_t on_large_ = 0;
  std::set<std::size_t> swept_;         ///< The counts of leaves at which every position has been asked for.
  std::map<Property, Trial> suspects_;  ///< Breached, and not yet shrunk.
  std::map<Property, Trial> found_;
};

}  // namespace authcheck::checker::refuter
