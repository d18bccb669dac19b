// How a backend represents computations, and what holds of its state. It is a guess: the goals are sound
// whatever it says. Its terms are patterns and formulas over the holes that it declares
// (obligations/codec/pattern.h).
#pragma once

#include <vector>

#include "obligations/codec/format.h"

namespace authcheck::obligations {

/// The state of a side, as the values of some slots.
struct Form {
  struct Contents {
    logic::Term cell;  ///< A top-level one, or a hole for one that `run` makes.
    logic::Term pattern;
  };
  logic::Terms slots;
  std::vector<Contents> heap;
  logic::Term invariant;
};

struct Layout {
  Form running;
  Form idle;  ///< Between runs. Both list the same top-level cells, and nothing writes to any other.

  logic::Term computation;  ///< With the hole `function`.
  logic::Terms arguments;   ///< What that function is given.
  logic::Term success;      ///< What it gives, with the hole `answer`, unless it rejects.
  logic::Term aborted;      ///< What holds of the slots on the heap after a rejection or an exception.

  /// A slot that is in no pattern, and starts as `[]`: what the computations so far have given out.
  struct Log {
    logic::Term slot;
    logic::Term next;  ///< From the earlier log, and the other slots after a computation.
  };
  std::optional<Log> log;
  /// A slot whose list the code holds as a function that puts it in front of another. It may be null.
  logic::Term difference;

  /// All the items that the prover has sent, or those that the verifier has not read.
  logic::Term items;
};

struct Guess {
  Format format;
  Sides<Layout> layouts;

  /// What the verifier gives when it rejects, as a formula over the hole `value`, and which exceptions it
  /// raises.
  logic::Term rejections;
  std::vector<std::int64_t> exceptions;

  /// The items that a computation of the prover has sent, from its slots after it and from the hole `before`,
  /// which is the tuple of the earlier ones.
  logic::Term added;
  /// What holds between the slots of the prover and those of the verifier, as they run one client on an
  /// honest proof.
  logic::Term joint;
};

}  // namespace authcheck::obligations
