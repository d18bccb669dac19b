// The one question that symbolic reasoning puts to a solver.
#pragma once

#include <optional>
#include <span>

#include "model/term/facts.h"

namespace authcheck::symbolic {

/// Decides linear integer arithmetic. The unknowns are the integer variables and lengths, each in its
/// `bounds`.
class Oracle {
 public:
  Oracle() = default;
  Oracle(const Oracle&) = delete;
  Oracle& operator=(const Oracle&) = delete;
  virtual ~Oracle() = default;

  /// False only if the constraints surely cannot hold together. The same question gets the same answer.
  virtual bool satisfiable(std::span<const Constraint> constraints) = 0;

  /// A value for each unknown that the constraints mention, if the solver finds any.
  virtual std::optional<TermMap<Number>> model(std::span<const Constraint> constraints) = 0;
};

}  // namespace authcheck::symbolic
