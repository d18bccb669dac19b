// How a backend represents computations, and what its state holds. It is a guess: the goals of `goals.h`
// check it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/eval/symbolic/engine.h"
#include "model/term/position.h"
#include "obligations/obligation.h"

namespace authcheck::obligations::inline by_paths {

/// The entries of a cache. Each is made from some string, its item.
struct Entries {
  struct Part {
    enum class Kind : std::uint8_t {
      Item,
      Digest,  ///< What the side's `auth` holds at `position` for a value with that encoding, really hashed.
      Value,   ///< The one verifier's value with that encoding, at whatever type.
      Data,    ///< Any value of `shape`.
    };
    Kind kind;
    symbolic::Position position;
    const symbolic::Shape* shape = nullptr;
  };
  symbolic::Term pattern;   ///< The pair of key and value.
  std::vector<Part> parts;  ///< For its holes.
  const symbolic::Shape* keys = nullptr;
  symbolic::Lookup lookup = symbolic::Lookup::InMap;  ///< Whether the cache is a map or a list.
};

/// One thing that a side's state holds.
struct Slot {
  enum class Kind : std::uint8_t {
    Answer,    ///< The result of a computation.
    Proof,     ///< The prover's items so far, or those that the verifier has not read.
    Length,    ///< That of the proof, if the verifier keeps it whole.
    Position,  ///< How many items it has read, then.
    Cell,      ///< The address of a cell that `run` has made.
    Cache,     ///< A finite map of `Layout::caches[entries]`.
    Data,      ///< Any value of `shape`.
  };
  Kind kind;
  std::string name;
  const symbolic::Shape* shape = nullptr;
  std::size_t entries = 0;
};

/// Patterns whose holes are the numbers of `slots`.
struct Layout {
  static constexpr std::size_t kAnswer = 0, kProof = 1;

  std::vector<Slot> slots{{Slot::Kind::Answer, "answer"}, {Slot::Kind::Proof, "items"}};
  std::vector<Entries> caches;

  symbolic::Term wrapper;        ///< A computation. Its one hole is a function.
  symbolic::TermList arguments;  ///< What that function is given.
  symbolic::Term success;        ///< What it gives, unless it rejects.
  /// While a computation runs: the contents of the top-level cells, and then of the `Cell` slots in order.
  symbolic::TermList running;
  symbolic::TermList idle;  ///< Between runs: the contents of the top-level cells.

  /// The `Position` slot of a verifier that keeps the whole proof, and not just the unread items.
  std::optional<std::size_t> position;

  // The verifier's ways to reject.
  const symbolic::Shape* rejections = nullptr;
  const symbolic::Shape* exceptions = nullptr;

  // The prover's way to hold its items. If only `success` has them, they are those of that computation alone.
  bool backward = false;    ///< The last item comes first.
  bool difference = false;  ///< As a function that puts them in front of a list.
};

/// What holds between a slot of the prover and one of the verifier, while they run one client on an honest
/// proof. Two `Data` slots are equal. Two caches have, under a key that both have, entries of the same item.
struct CacheLink {
  std::size_t prover, verifier;
  bool prover_within = false;    ///< The verifier's cache has every key of the prover's.
  bool verifier_within = false;  ///< The reverse.
};

struct Invariant {
  Sides<Layout> layouts;
  std::vector<CacheLink> links;  ///< No slot is in two.
};

}  // namespace authcheck::obligations::inline by_paths
