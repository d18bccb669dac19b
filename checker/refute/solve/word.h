// A string of a run as a row of pieces, each from an input, from the code, or from a hash.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/concrete/machine.h"

namespace authcheck::checker::refuter {

using concrete::Value;
using Step = concrete::Trace::Step;

/// A string of the trial, whose bytes the run borrowed.
struct Input {
  enum class Role : std::uint8_t {
    Item,      ///< Of a proof.
    Argument,  ///< Outside any `auth`.
    Leaf,      ///< Inside one.
  };
  std::string* text;
  Role role;
};

struct Piece {
  enum class Kind : std::uint8_t {
    Literal,
    Input,    ///< From `offset` on, of the input `source`.
    Digest,   ///< From `offset` on, of the hash that the step `source` took.
    Numeral,  ///< The decimal that the step `source` wrote.
    Byte,     ///< The one character of which the step `source` made a string.
  };
  /// How it is had from its source. `offset` and `bytes` are of the result.
  enum class Coding : std::uint8_t { Plain, ToHex, FromHex };
  Kind kind = Kind::Literal;
  std::string_view bytes;  ///< As they were in the run.
  std::size_t source = 0;
  std::size_t offset = 0;
  Coding coding = Coding::Plain;

  /// For the unifier: what is left of an input after its front has been fixed this many times.
  std::uint8_t remnant = 0;

  /// The same bytes of the same input or step.
  [[nodiscard]] bool same_as(const Piece& other) const {
    return kind == other.kind && kind != Kind::Literal && source == other.source && offset == other.offset &&
           coding == other.coding && remnant == other.remnant && bytes.size() == other.bytes.size();
  }
};

/// A string, as the pieces that it was joined from.
using Word = std::vector<Piece>;

/// New bytes for a piece of an input.
struct Edit {
  Piece piece;
  std::string text;
};

}  // namespace authcheck::checker::refuter
