// The search for breaches: it makes trials, changes those that did something new, and repairs them.
#pragma once

#include <cstddef>
#include <cstdint>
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

  /// Goes on until each wanted property is breached, or the stage has done `work`. Once one is, it stops
  /// at `work_after_find` if that is less.
  void run(std::int64_t work, std::int64_t work_after_find);

  /// Shrunk, for each property that was breached.
  [[nodiscard]] const std::map<Property, Trial>& found() const { return found_; }
  [[nodiscard]] const Tally& tally() const { return tally_; }

 private:
  std::size_t next_size();
  void explore(Trial base);
  Trial variant(const Trial& base, const Material& material);
  void forge(Trial& trial, const Material& material);
  void pursue(Trial trial, Material& material);
  bool repair(Trial& trial, Playback& playback, const Material& material);
  Freedom any_freedom();

  Playback attempt(const Trial& trial);
  void count(const Trial& trial, const Playback& playback);
  void gather(const Trial& trial, const Playback& playback, Material& material);
  void settle();

  Stage& stage_;
  std::set<Property> wanted_;
  Chance chance_;
  Generator generator_;
  Mutator mutator_;
  Corpus corpus_;
  Tally tally_;
  bool stateful_;
  bool advanced_ = false;  ///< The latest trial did something new.
  std::int64_t grinding_ = 0;
  std::map<Property, Trial> suspects_;  ///< Breached, and not yet shrunk.
  std::map<Property, Trial> found_;
};

}  // namespace authcheck::checker::refuter
