// Runs a few small clients on a backend, and notes the state that each of their steps is given.
#pragma once

#include "checker/prove/backend/generalize.h"
#include "checker/prove/goals/backend/members.h"
#include "checker/prove/goals/codec/format.h"

namespace authcheck::checker::guess {

/// A value that the clients authenticate.
struct Opening {
  Term value, item, auth;
};

/// In the terms of a step, each cell that `run` has made is a hole. The first has this number.
inline constexpr std::size_t kFirstCellSlot = 2;

/// One computation of an honest run. The last of a run is a `return`.
struct Step {
  Term arguments, heap;  ///< Tuples, from before it ran.
  Term result, answer;
  TermList proof;  ///< Of the whole run.
  bool first = false, last = false;
};

struct Samples {
  Term wrapper;
  std::size_t new_cells = 0;
  std::vector<Opening> openings;
  std::vector<Step> steps;  ///< The same on each side.
  TermList other_heaps;     ///< During runs, after a step has ended in any way.
  TermList idle_heaps;
};

/// Throws `Stuck` if the backend does not get through them.
obligations::Sides<Samples> take_samples(symbolic::Engine& engine,
                                         const obligations::Sides<obligations::Members>& members,
                                         const obligations::Format& format);

}  // namespace authcheck::checker::guess
