// What a backend's evidence looks like. It is a guess: the goals of `laws.h` check it.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/term/shape.h"
#include "obligations/obligation.h"

namespace authcheck::obligations::inline by_paths {

/// The evidence of one side.
struct EvidenceLayout {
  /// The holes of `pattern`.
  static constexpr std::size_t kWriter = 0, kReader = 1, kFirstExtra = 2;
  enum class Writing : std::uint8_t {
    ToString,     ///< `write value`
    BufferFirst,  ///< `write buffer value`
    BufferLast,   ///< `write value buffer`
  };

  symbolic::Term pattern;
  /// The values of each further hole. Null for one that is never looked into.
  std::vector<const symbolic::Shape*> extras;
  Writing writing = Writing::ToString;
};

struct Format {
  /// The holes of `success`.
  static constexpr std::size_t kValue = 0, kRemainder = 1;
  enum class Reading : std::uint8_t {
    Whole,     ///< `read bytes` takes all the bytes.
    Front,     ///< `read bytes` also gives the bytes that follow the value.
    AtOffset,  ///< `read bytes offset` also gives the offset after the value.
  };
  /// What a reader may do on any string at all, besides succeeding.
  struct Refusals {
    const symbolic::Shape* results;
    const symbolic::Shape* exceptions;
  };

  Sides<EvidenceLayout> layouts;
  Reading reading = Reading::Whole;
  symbolic::Term success;                    ///< What the verifier's reader gives for an encoding.
  const symbolic::Shape* digests = nullptr;  ///< The verifier's values of an `auth` type.
  /// Without it, a reader must be given encodings only.
  std::optional<Refusals> refusals;
};

}  // namespace authcheck::obligations::inline by_paths
