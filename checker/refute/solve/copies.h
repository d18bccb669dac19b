// Digests that a run has rebuilt byte by byte, as a decoder of hexadecimal does. Integers have no identity,
// so these are known by their bytes.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "checker/refute/solve/word.h"

namespace authcheck::checker::refuter {

class Copies {
 public:
  Copies(const std::vector<Step>& steps, const std::vector<Input>& inputs);

  /// With one piece for each such digest among the single bytes of `word`, which the step `maker` spelt
  /// `text`.
  [[nodiscard]] Word joined(const Word& word, std::string_view text, std::size_t maker) const;

 private:
  struct Original {
    std::size_t step;  ///< That made it, or started to read it.
    Piece piece;
    std::string bytes;
  };

  void add(std::size_t step, const Piece& piece, const std::string& bytes);
  [[nodiscard]] const Original* latest(std::string_view text, std::size_t before) const;

  std::map<std::string, std::vector<Original>, std::less<>> originals_;  ///< By their first bytes.
};

}  // namespace authcheck::checker::refuter
