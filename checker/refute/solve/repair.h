// Changes a trial by what its last play looked at, so that one test comes out the other way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "checker/refute/inputs/generate.h"
#include "checker/refute/judge/stage.h"
#include "checker/refute/solve/dataflow.h"
#include "checker/refute/solve/unify.h"

namespace authcheck::checker::refuter {

/// Serves for one change. Each way to make it answers whether it found one, and `commit` carries it out.
class Repair {
 public:
  /// `playback` is the stage's latest, and of `trial`. If the verifier got an honest proof, it is now forged.
  Repair(Trial& trial, Playback& playback, Side side, Stage& stage, Chance& chance);

  /// Solves the last comparison of long strings that failed, which is most often that with the root.
  bool reach_root(Freedom freedom);

  /// After `reach_root` has failed: gives another shape to the honest node that the proof did not fit.
  /// This is carried out at once, and is not to be followed by `commit`.
  bool regrow(Generator& generator);

  /// Turns any one test of the run. It may try many real hashes only if `may_grind`.
  bool turn_test(Freedom freedom, bool may_grind);

  /// Puts other bytes, such as one of `material`, into one field that the run cut out of an item.
  bool disturb_field(Generator& generator, const std::vector<std::string>& material);

  /// With `stay_honest`, a change to a field of an honest proof goes to the leaves that it came from instead.
  void commit(bool stay_honest);

 private:
  bool turn(std::size_t test);
  bool turn_comparison(Value a, Value b, std::size_t test, bool ordered);
  bool equate(Value a, Value b, std::size_t test);
  bool reorder(Value a, Value b, std::size_t test);
  Word as_made(Value string, std::size_t test);
  bool adopt(const Solution& solution);

  bool grant(const Wish& wish, bool through_lengths, int depth = 0);
  bool set_argument(const Wish& wish);
  bool invert(std::size_t index, std::int64_t wanted, bool through_lengths, int depth);
  bool resize(const Word& word, std::int64_t growth);
  bool resize_list(std::int64_t from, std::int64_t to);
  bool set_byte(const Word& word, std::size_t position, char byte, int depth);
  bool replace(const Word& word, std::string text);
  [[nodiscard]] bool is_free(const Piece& piece) const;

  bool carry_back();
  void spread(const std::string& from, const std::string& to);

  Trial& trial_;
  Stage& stage_;
  Chance& chance_;
  bool was_honest_;
  Dataflow dataflow_;
  Freedom freedom_;
  bool may_grind_ = false;
  int wishes_ = 0;
  std::vector<std::size_t> misfit_;  ///< Hashes whose preimages could not be made equal.
  std::vector<Edit> edits_;
  std::vector<std::pair<Sample*, std::int64_t>> numbers_;
  std::optional<std::pair<Sample*, std::size_t>> length_;  ///< Of a list.
};

}  // namespace authcheck::checker::refuter
