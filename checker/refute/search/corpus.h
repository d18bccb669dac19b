// The trials worth changing further: for each thing that the code was seen to do, the lightest that does it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <unordered_map>
#include <vector>

#include "checker/refute/chance.h"
#include "checker/refute/judge/stage.h"

namespace authcheck::checker::refuter {

class Corpus {
 public:
  /// Keeps `trial` if the stage's latest play, which was of it, did something new. Answers whether it did.
  bool offer(const Trial& trial, const Playback& playback, Stage& stage);

  [[nodiscard]] bool empty() const { return entries_.empty(); }

  /// Favours what is light, accepted, and seldom picked.
  Trial pick(Chance& chance);

 private:
  struct Entry {
    Trial trial;
    std::size_t weight;
    bool promising;
    std::size_t holds = 0;  ///< For how many features it is the lightest.
    std::size_t picks = 0;
  };

  std::vector<std::shared_ptr<Entry>> entries_;
  std::unordered_map<std::uint64_t, std::shared_ptr<Entry>> lightest_;
};

}  // namespace authcheck::checker::refuter
