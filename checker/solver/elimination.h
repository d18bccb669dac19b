// Fourier-Motzkin elimination, which only chooses what Z3 is asked. It never ends a path by itself.
#pragma once

#include <cstdint>
#include <vector>

#include "checker/solver/problem.h"

namespace authcheck::checker {

struct Elimination {
  enum class Outcome : std::uint8_t { Solvable, Contradictory, Unsure };
  Outcome outcome;
  std::vector<std::size_t> core;  ///< The rows that seem to contradict each other.
};

Elimination eliminate(const Problem& problem);

}  // namespace authcheck::checker
