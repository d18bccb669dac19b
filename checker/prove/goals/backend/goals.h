// What `return`, `bind`, `auth`, `unauth` and `run` owe, for all types and all computations.
//
// The goals for `return`, `bind` and `run` take one side at a time. They say that it runs a client as the
// plain state monad would: the same calls of the client's code in the same order, with the state passed from
// one step to the next as it is. So the sides can differ only within `auth` and `unauth`, whose goals relate
// them.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "checker/prove/goals/backend/interpretation.h"

namespace authcheck::obligations::inline by_paths {

struct BackendGoal {
  std::string member;  ///< "bind", or "Authenticatable.pair".
  std::vector<Property> properties;
  Goal goal;
};

class State;

class BackendGoals {
 public:
  /// The interpretation must outlive this, and this its goals.
  explicit BackendGoals(const Interpretation& monad);
  BackendGoals(const BackendGoals&) = delete;
  BackendGoals& operator=(const BackendGoals&) = delete;

  /// If all of these hold, then every generic client is safe, secure and correct.
  [[nodiscard]] std::vector<BackendGoal> all();

 private:
  /// The client's code: what the goal under way does when the backend calls it.
  using Script = std::function<symbolic::Term(std::span<const symbolic::Term>)>;
  enum Actor : std::uint8_t { kFirst, kContinuation, kSecond };

  void add_evidence_goals(std::vector<BackendGoal>& goals) const;
  symbolic::Term computation(Side side, Actor actor) const;

  // sequencing.cpp
  void check_return(symbolic::Run& run, Side side) const;
  void check_bind(symbolic::Run& run, Side side);
  void check_start(symbolic::Run& run, Sides<bool> sides);
  void check_end(symbolic::Run& run, Side side);
  void check_backward_items(symbolic::Run& run);
  symbolic::Outcome call_run(symbolic::Run& run, Side side, symbolic::Term proof) const;

  // goals.cpp
  void check_auth(symbolic::Run& run, Sides<bool> sides) const;
  void check_unauth(symbolic::Run& run, Sides<bool> sides) const;

  const Interpretation* monad_;
  std::array<Script, 3> scripts_;
  Sides<std::array<symbolic::Term, 3>> actors_;
};

}  // namespace authcheck::obligations::inline by_paths
