// The interpretation of `t m`: what it is to run related computations from related states.
#pragma once

#include <memory>
#include <optional>

#include "checker/prove/goals/goal.h"
#include "obligations/obligation.h"

namespace authcheck::obligations::inline by_paths {

/// One computation on each of some sides, along one path. They are run in the order of these methods.
/// Each throws a `Violation` if its side raises, unless that is how the backend rejects, or leaves a bad
/// state.
class Execution {
 public:
  virtual ~Execution() = default;

  virtual symbolic::Term prove(symbolic::Term computation) = 0;
  /// After `prove`, the stream is the prover's items followed by anything, and an acceptance is required to
  /// have read exactly those items. Else the stream is arbitrary. Gives nothing for a rejection.
  virtual std::optional<symbolic::Term> verify(symbolic::Term computation) = 0;
  virtual symbolic::Term refer(symbolic::Term computation) = 0;
  /// Requires the invariant between the sides that have run and accepted.
  virtual void finish() {}
};

/// The monad of a backend that is proved.
class Monad {
 public:
  virtual ~Monad() = default;

  /// Whether the backend may write to this cell of a machine. The invariant then says all that is known of
  /// it.
  [[nodiscard]] virtual bool owns(symbolic::Term /*cell*/) const { return false; }
  /// Requires that the laws of the evidence for `auth` hold of two values that `auth` itself did not make.
  virtual void require_carried(symbolic::Run& /*run*/, symbolic::Term /*provers*/,
                               symbolic::Term /*verifiers*/) const {}

  /// Arbitrary states for these sides, on the heap too, that the invariant relates.
  virtual std::unique_ptr<Execution> start(symbolic::Run& run, Sides<bool> sides) const = 0;
};

/// That of the built-in backend, which has no state but the verifier's stream.
std::unique_ptr<Monad> plain_monad();

}  // namespace authcheck::obligations::inline by_paths
