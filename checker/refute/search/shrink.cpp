#include "checker/refute/search/shrink.h"

#include <algorithm>

#include "checker/refute/search/cuts.h"
#include "checker/refute/solve/repair.h"

namespace authcheck::checker::refuter {
namespace {

constexpr std::int64_t kShrinkingWork = 1'500'000;
/// A trial that is costly to play gets about this many plays all the same.
constexpr std::int64_t kFewestPlays = 150;
constexpr std::int64_t kMostShrinkingWork = 15'000'000;
constexpr int kRepairs = 2;
constexpr int kCombinations = 60;

class Shrinker {
 public:
  Shrinker(Trial trial, Property property, Stage& stage, Chance& chance)
      : best_(std::move(trial)), property_(property), stage_(stage), chance_(chance) {}

  std::optional<Trial> run() {
    const std::int64_t start = stage_.work();
    stage_.play(best_);
    limit_ = start + std::clamp(kFewestPlays * (stage_.work() - start), kShrinkingWork, kMostShrinkingWork);
    while (stage_.work() < limit_ && improve()) {
    }
    if (stage_.subject().is(Subject::Kind::Operation) && happens_without_subject()) return std::nullopt;
    return best_;
  }

 private:
  /// Where no cut will do alone, they are tried in twos and threes.
  bool improve() {
    std::vector<Cut> cuts = cuts_of(best_, stage_.subject());
    bool improved = false;
    for (std::size_t i = 0; i < cuts.size() && stage_.work() < limit_;) {
      if (!take({cuts[i]})) {
        ++i;
        continue;
      }
      improved = true;
      cuts = cuts_of(best_, stage_.subject());
    }
    for (int i = 0; i < kCombinations && !improved && !cuts.empty() && stage_.work() < limit_; ++i) {
      std::vector<Cut> several;
      for (std::size_t count = 2 + chance_.below(2); count > 0; --count)
        several.push_back(chance_.among(cuts));
      improved = take(several);
    }
    return improved;
  }

  /// A forged proof is fitted to the smaller arguments, if it has to be.
  bool take(const std::vector<Cut>& cuts) {
    Trial trial = best_;
    for (const Cut& cut : cuts) cut(trial);
    for (int repairs = 0; weight(trial) < weight(best_); ++repairs) {
      Playback playback = stage_.play(trial);
      if (playback.breach_of(property_) != nullptr) {
        best_ = std::move(trial);
        return true;
      }
      if (repairs == kRepairs || !playback.admitted || playback.accepted() || !trial.back().forged) break;
      Repair repair(trial, playback, Side::Verifier, stage_, chance_);
      const bool changed = repair.reach_root({.arguments = repairs > 0 || chance_.percent(30)});
      repair.commit(false);
      if (!changed) break;
    }
    return false;
  }

  /// The subject's items are taken out of a forged proof by trying each run of items that could be left.
  bool happens_without_subject() {
    const Operation* subject = stage_.subject().operation;
    Trial rest = best_;
    for (Round& round : rest)
      std::erase_if(round.actions, [&](const Action& action) { return action.operation == subject; });
    if (rest.back().actions.empty()) return false;
    std::erase_if(rest, [](const Round& round) { return round.actions.empty(); });
    for (std::optional<Sample>& proof = rest.back().forged;; proof->parts.erase(proof->parts.begin())) {
      if (stage_.play(rest).breach_of(property_) != nullptr) return true;
      if (!proof || !proof->is(Type::Kind::List) || proof->parts.empty()) return false;
    }
  }

  Trial best_;
  Property property_;
  Stage& stage_;
  Chance& chance_;
  std::int64_t limit_ = 0;
};

}  // namespace

std::optional<Trial> shrink(Trial trial, Property property, Stage& stage, Chance& chance) {
  return Shrinker(std::move(trial), property, stage, chance).run();
}

}  // namespace authcheck::checker::refuter
