// Where the bytes of each string of a run came from: the inputs, the code, or a hash of other such strings.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checker/refute/solve/copies.h"

namespace authcheck::checker::refuter {

class Dataflow {
 public:
  Dataflow(const std::vector<Step>& steps, std::vector<Input> inputs);

  /// Of a string that the step `user` looked at.
  Word word(Value string, std::size_t user);
  /// Of the string that a step made.
  const Word& result(std::size_t step);
  const Word& preimage(const Piece& digest);

  /// The bytes that `word` would have after `edits`, with each digest computed again.
  std::string spell(const Word& word, const std::vector<Edit>& edits);
  /// The bytes that `digest` would have if it were taken of `preimage`.
  std::string rehash(const Piece& digest, std::string_view preimage);
  /// The pieces of inputs in `word`, those under a hash too.
  Word inputs_in(const Word& word);

  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] const Input& input(const Piece& piece) const { return inputs_[piece.source]; }
  [[nodiscard]] const std::vector<Input>& inputs() const { return inputs_; }

  /// What it has cost, in steps of a machine.
  [[nodiscard]] std::size_t work() const { return work_; }
  void charge(std::size_t steps) { work_ += steps; }

 private:
  Word derive(std::size_t index);
  void collect_inputs(const Word& word, std::vector<bool>& seen, Word& found);

  const std::vector<Step>& steps_;
  std::vector<Input> inputs_;
  std::vector<std::pair<std::uintptr_t, std::size_t>> makers_;  ///< Each string and its step, sorted.
  std::map<std::size_t, Word> results_;
  std::map<std::size_t, Word> preimages_;
  std::optional<Copies> copies_;
  std::size_t work_ = 0;
};

}  // namespace authcheck::checker::refuter
