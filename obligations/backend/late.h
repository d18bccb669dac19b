// What a backend owes whose verifier checks late: docs/late.md has the protocol, and the argument.
//
// An `auth` is a cell. A goal has only the one or two cells that a step works on. Any other stands as a
// *handle*, a block that no code can look into. So does each item that the prover has yet to write.
#pragma once

#include "obligations/backend/laws.h"
#include "obligations/backend/monad.h"

namespace authcheck::obligations {

class Late {
 public:
  /// Throws `logic::Malformed`. The monad must outlive it.
  explicit Late(NamedMonad& monad);

  /// Those of `auth`, of `unauth` and of the evidence, for the prover and the verifier.
  using Add = std::function<void(std::string member, Side, Goal)>;
  void add_goals(const Add& add);

  // For the goals of `run`. Each state is a tuple of slots.

  /// The verifier's code, with `Format::force` replaced by what its goal says of it.
  [[nodiscard]] logic::Term linked(logic::Term code) const;
  /// What the side has put off, with the newest first: the prover's items, or the verifier's checks.
  [[nodiscard]] logic::Term pending(Side side, logic::Term state) const;
  /// That each entry of that is one which `unauth` makes.
  [[nodiscard]] logic::Term is_well_formed(Side side, logic::Term state) const;
  /// The prover's items, in order.
  [[nodiscard]] logic::Term items(logic::Term state) const;
  /// That the two handles of each check have digests, which are equal.
  [[nodiscard]] logic::Term all_agree(logic::Term state) const;

 private:
  /// What a cell holds. The first two are the prover's.
  enum class Kind : std::uint8_t { Unopened, Opened, Known, Awaited, Deferred };
  using Code = std::function<logic::Term(translate::Body&, logic::Args)>;

  logic::Term run(std::string name, const logic::Terms& arguments, const Code& code) const;
  [[nodiscard]] logic::Term handle(logic::Term inside) const;
  [[nodiscard]] logic::Term contents(Kind kind, logic::Term value, logic::Term digest) const;
  logic::Term sealed(translate::Body& body, logic::Term value, translate::Cell first,
                     logic::Term given = {}) const;
  logic::Term authenticated(translate::Body& body, Side side, logic::Term evidence, logic::Term value) const;
  logic::Term verifiers_cell(translate::Body& body, Kind kind, logic::Term evidence, logic::Term value,
                             logic::Term digest) const;
  [[nodiscard]] logic::Term of_bytes(logic::Term formula, logic::Term bytes) const;
  logic::Term any_digest(Goal& goal) const;
  [[nodiscard]] logic::Term evidence_for_auth(Side side) const;
  [[nodiscard]] logic::Term written(logic::Term digest) const;
  [[nodiscard]] logic::Term read(logic::Term text) const;
  void claim_read(Goal& goal, logic::Term text, Kind kind, logic::Term digest) const;

  [[nodiscard]] Goal digests_differ() const;
  [[nodiscard]] Goal provers_auth() const;
  [[nodiscard]] Goal verifiers_auth() const;
  [[nodiscard]] Goal force(Kind kind) const;
  Goal provers_unauth(Kind kind);
  Goal verifiers_unauth(Kind kind);
  [[nodiscard]] Goal verifiers_evidence() const;
  [[nodiscard]] Goal reads_anything() const;
  [[nodiscard]] Goal provers_evidence(Kind kind) const;

  NamedMonad& monad_;
  BackendWorld& world_;
  logic::Theory& theory_;
  const Codec& codec_;
  const Format& format_;
  const Sides<Kit>& kits_;
  const Codec sending_;  ///< Its writer is the one that makes the prover's items.
  const logic::Symbol handle_;
  logic::Term force_;
  logic::Symbol texts_, all_agree_;
  Sides<logic::Symbol> entries_{};  ///< The shapes of `pending`.
};

}  // namespace authcheck::obligations
