// What a backend owes, for all types and all computations. If all these goals hold, every generic client is
// safe, secure and correct on it. No goal may be relied on alone, since each assumes invariants that the
// others keep.
//
// The goals for `return`, `bind` and `run` take one side at a time. They say that it runs a client as the
// plain state monad would: the same calls of the client's code in the same order, with the state passed on as
// it is. So the sides can differ only within `auth` and `unauth`, whose goals relate them. If the
// verifier checks late, those of `Late` take their place.
#pragma once

#include <deque>

#include "obligations/backend/late.h"

namespace authcheck::obligations {

class BackendGoals {
 public:
  struct Entry {
    std::string member;  ///< "bind", or "Authenticatable.pair".
    std::vector<Property> properties;
    Goal goal;
  };

  /// Throws `logic::Malformed`. The monad must outlive it.
  explicit BackendGoals(NamedMonad& monad);

  [[nodiscard]] const std::deque<Entry>& all() const { return goals_; }
  /// Those of a further value, for one side. They rest on the others.
  Goal derived(Side side, const std::string& path);

 private:
  /// Related values of some type, their encoding, and their digest.
  struct Authenticated {
    Sides<logic::Term> value;
    logic::Term bytes, digest;
    logic::Term is_honest;  ///< It holds once `auth` has really been called on them.
  };

  // goals.cpp
  [[nodiscard]] bool is_late(Side side) const { return late_ && side != Side::Ideal; }
  void add_laws();
  logic::Term evidence(translate::Body& body, Side side, logic::Term value, logic::Term bytes,
                       logic::Term strayed = {});
  logic::Symbol define_auth(Side side, bool is_running);
  logic::Symbol define_unauth(Side side);
  Authenticated authenticated(Goal& goal);
  logic::Term opening(Side side, const Authenticated& given, logic::Term state);
  Goal auth(Side side, bool is_running);
  Goal auth_correctness();
  Goal unauth_safety(Side side);
  Goal unauth_security();
  Goal unauth_correctness();

  // sequencing.cpp
  void claim_returns(Goal& goal, Side side, const core::Symbol& member, const logic::Terms& arguments,
                     logic::Term answer, bool is_monadic, std::string words);
  Goal return_(Side side);
  Goal bind(Side side, const core::Symbol& member, const Derived& kind);
  Goal grafts(Side side);
  Goal start_up(Side side);
  logic::Symbol define_run(Side side, bool is_cut_short);
  logic::Term start(Goal& goal, Side side, logic::Term idle, logic::Term proof);
  Goal run(Side side);
  Goal run_correctness();

  NamedMonad& monad_;
  BackendWorld& world_;
  logic::Theory& theory_;
  const Backend& backend_;
  std::optional<Late> late_;
  Sides<logic::Symbol> auth_{}, unauth_{}, start_{}, run_{};
  std::deque<Entry> goals_;
};

}  // namespace authcheck::obligations
