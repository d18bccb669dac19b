// The interpretation of `t m`: what it is to run related computations from related states.
#pragma once

#include "obligations/relation/views.h"

namespace authcheck::obligations {

/// The monad of a backend that is proved. A side's state is some first-order values.
///
/// This class is that of the built-in backend: the prover is `unit -> string list * 'a`, the verifier
/// `string list -> (string list * 'a) option`, and the ideal `unit -> 'a`.
class Monad {
 public:
  explicit Monad(logic::Theory& theory) : shapes(theory), theory_(theory) {}
  virtual ~Monad() = default;

  TypeShapes shapes;
  /// The type of what is sent: a list of strings, or one string.
  const Type* stream = strings_type();
  [[nodiscard]] logic::Term nothing() const;

  /// An operation, as this monad runs it.
  virtual logic::Term linked(Side /*side*/, logic::Term code) { return code; }
  /// The names of the parts of a side's state.
  [[nodiscard]] virtual std::vector<std::string> state(Side side) const;
  /// Runs a computation from a state. It gives `Some (state, result)`, with the state as a tuple, or else
  /// another value if the verifier rejects.
  virtual logic::Term execute(translate::Body& body, Side side, logic::Term computation, logic::Args state);
  /// What holds of a side's state before a computation, and must hold after it.
  virtual logic::Term before(Side side, logic::Args state);
  virtual logic::Term after(Side side, logic::Term state);
  /// What must hold of a value of `execute` that is no `Some`.
  virtual logic::Term after_rejection(logic::Term given) { return given.theory().boolean(true); }

  /// A verifier's state in which it has yet to read what the prover has sent between two states, and then
  /// `rest`. The goal gets what it needs to assume.
  virtual logic::Terms reading(Goal& goal, logic::Args provers, logic::Term provers_after, logic::Term rest);
  /// That the two have kept in step, and that the verifier has yet to read `rest`.
  virtual logic::Term in_step(logic::Term /*provers_after*/, logic::Term verifiers_after, logic::Term rest) {
    return equal(verifiers_after, rest);
  }

  /// That the backend's evidence for `auth` is lawful for this digest too.
  virtual logic::Term carries(logic::Term digest) { return digest.theory().boolean(true); }
  /// The prover's `auth` of a value and its digest.
  virtual logic::Term prover_auth(logic::Term value, logic::Term digest) {
    return theory_.tuple(logic::Terms{value, digest});
  }

 protected:
  logic::Theory& theory_;
};

}  // namespace authcheck::obligations
