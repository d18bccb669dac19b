// The interpretation of `t m`: what it is to run related computations from related states.
#pragma once

#include <memory>

#include "obligations/relation/views.h"

namespace authcheck::obligations {

/// The monad of a backend that is proved. A side's state is some first-order values.
class Monad {
 public:
  virtual ~Monad() = default;

  /// The names of the parts of a side's state.
  [[nodiscard]] virtual std::vector<std::string> state(Side side) const = 0;
  /// Runs a computation from a state. It gives `Some (state, result)`, with the state as a tuple, or else
  /// another value if the verifier rejects.
  virtual logic::Term execute(translate::Body& body, Side side, logic::Term computation,
                              logic::Args state) = 0;
  /// What holds of a side's state before a computation, and must hold after it.
  virtual logic::Term before(Side side, logic::Args state) = 0;
  virtual logic::Term after(Side side, logic::Term state) = 0;

  /// What must hold of a value of `execute` that is no `Some`.
  virtual logic::Term after_rejection(logic::Term given) { return given.theory().boolean(true); }

  /// A verifier's state in which it has yet to read what the prover has sent between two states, and then
  /// `rest`. The goal gets what it needs to assume.
  virtual logic::Terms reading(Goal& goal, logic::Args provers, logic::Term provers_after,
                               logic::Term rest) = 0;
  /// That the two have kept in step, and that the verifier has yet to read `rest`.
  virtual logic::Term in_step(logic::Term provers_after, logic::Term verifiers_after, logic::Term rest) = 0;

  /// That the backend's evidence for `auth` is lawful for this digest too.
  virtual logic::Term carries(logic::Term digest) { return digest.theory().boolean(true); }
  /// The prover's `auth` of a value and its digest.
  virtual logic::Term prover_auth(logic::Term value, logic::Term digest) = 0;
};

/// That of the built-in backend, which has no state but the verifier's stream.
std::unique_ptr<Monad> builtin_monad(logic::Theory& theory);

}  // namespace authcheck::obligations
