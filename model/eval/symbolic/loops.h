// Tail recursion as a loop over a state, which is the argument of its `Call`.
//
// A call is then `Loop(state)`, followed by the step that leaves the loop. That step runs in place, and the
// loop can be taken apart at either end. A `Loop` or `Reach` fact `ran` if all the steps that go on did. A
// `Loop` fact says that the whole call fits in memory, with the step that leaves.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <tuple>
#include <vector>

#include "model/eval/symbolic/summary.h"

namespace authcheck::symbolic {

/// A way to change one part of a state by some value `x`.
struct Frame {
  enum class Kind : std::uint8_t {
    Replace,  ///< The part becomes `x`.
    Suffix,   ///< It gets `x` appended, as a list or as a string.
    Prefix,
    Increase,  ///< It is an integer, and `x`, which is not negative, is added.
  };
  Kind kind;
  Position position;

  auto operator<=>(const Frame&) const = default;
};

class Loops {
 public:
  explicit Loops(Engine& engine) : engine_(&engine) {}

  /// Whether calls are run as loops where that helps. Either way is sound.
  bool enabled = false;

  struct Loop {
    bool is_loop = false;         ///< It calls itself in tail position only, and stays within its summary.
    std::vector<Position> fixed;  ///< The parts of the state that no step changes.
    std::vector<Position> built;  ///< The parts, other than integers, that a step may make larger.
    /// Two integers of which a step leaves the first at most `slack` above the second, if it finds them so.
    struct Order {
      Position low, high;
      Number slack;
    };
    std::vector<Order> orders;
    /// Integers that never fall (1), or never rise (-1).
    std::vector<std::pair<Position, Number>> trends;
    /// Those of them that move by exactly one at each step.
    std::vector<std::pair<Position, Number>> counters;
    /// Integers that each step halves, unless they are negative.
    std::vector<Position> halved;
  };
  const Loop& of(const Summary& summary);

  /// Whether a call with this summary is to be run as a loop: it is one, and it builds something up.
  bool wanted(const Summary& summary);
  /// What `Apply` gives for this argument. `stamp` is what new facts are like.
  Term run(Path& path, Term state, const Call& stamp);
  /// The last state. The fact that is recorded has empty accumulators, and constants for what no step looks
  /// at.
  Term record(Path& path, Term state, const Call& stamp);
  /// What `record` gives, if it follows by frames from a `Loop` that is a fact. Else null.
  Term recall(Path& path, Term state);
  /// Assumes that the loop does not go on from this state, and gives the result of the step that leaves it.
  Term leave(Path& path, Term state, const Call& stamp);

  /// A `Loop` is over, or takes a first step.
  void unfold_first(Path& path, const Call& loop);
  /// A `Reach` takes no step, or a last one.
  void unfold_last(Path& path, const Call& reach);

  /// Restates the `Loop` at this index as one over `front` at a position, followed by one over what that
  /// leaves and `back`. An integer is cut into two that add up to it. Returns false, and changes nothing,
  /// unless more input changes no step that goes on.
  struct Cut {
    Position position;
    Term front, back;
  };
  bool split_input(Path& path, std::size_t index, const std::vector<Cut>& cuts);

 private:
  /// A frame commutes with the steps that go on, and perhaps with leaving too.
  enum class Commutes : std::uint8_t { No, WithSteps, WithAll };
  using Frames = std::vector<std::pair<Frame, const Shape*>>;

  Commutes commutes(const Summary& summary, const Frames& frames);
  bool applies(Path& path, Term state, Term reduced, const Frames& frames, const TermList& values,
               Commutes needed);
  Term by_frames(Path& path, Term state, const std::function<Term(Term)>& last_of_reduced);
  Term framed(Term state, const Frames& frames, const TermList& values);
  Term next(Path& path, Term state, const Call& stamp);
  Term arbitrary_state(Path& path, Term start);

  Engine* engine_;
  std::map<const Summary*, Loop> loops_;
  std::map<std::pair<const Summary*, Frames>, Commutes> commutes_;
};

}  // namespace authcheck::symbolic
