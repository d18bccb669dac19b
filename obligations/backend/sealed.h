// An operation, once for all backends: docs/backends.md has the argument.
//
// The backend's `return` and `bind`, and each member that is proved to act as the plain monad's `emit`,
// `next` or `reject` does, give way to those of the plain monad. Each of their computations is locked: it
// runs only when it is given the translator's key, which no other code can be given. So an operation that
// ends here has only built computations from those members, and has not looked into one.
#pragma once

#include "obligations/backend/monad.h"

namespace authcheck::obligations {

/// That a further member of the backend acts on the items as one of the plain monad does.
struct Role {
  enum class Kind : std::uint8_t { Emit, Next, Reject };
  Kind kind;
  std::string path;

  [[nodiscard]] Side side() const { return kind == Kind::Emit ? Side::Prover : Side::Verifier; }
  /// Throws `logic::Malformed`.
  [[nodiscard]] Goal goal(NamedMonad& monad) const;
};

class SealedMonad final : public Monad {
 public:
  /// The goals of the roles must be proved, with the same guess. Throws `logic::Malformed`.
  SealedMonad(NamedMonad& named, const std::vector<Role>& roles);

  logic::Term linked(Side side, logic::Term code) override;
  logic::Term execute(translate::Body& body, Side side, logic::Term computation, logic::Args state) override;
  logic::Term carries(logic::Term digest) override { return named_.carries(digest); }
  logic::Term prover_auth(logic::Term value, logic::Term digest) override {
    return named_.prover_auth(value, digest);
  }

 private:
  using Code = std::function<logic::Term(translate::Body&, logic::Args)>;

  logic::Term member(std::size_t arity, Code step, Code on_arguments = {});
  logic::Term bind(Side side);
  logic::Term plain(Role::Kind kind);

  NamedMonad& named_;
  translate::Translator& translator_;
  Sides<Holes> members_;
};

}  // namespace authcheck::obligations
