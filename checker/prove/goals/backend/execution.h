// The states of some sides at one moment of a run, and the invariant that ties them.
#pragma once

#include "checker/prove/goals/backend/state.h"

namespace authcheck::obligations::inline by_paths {

class RelatedStates final : public Execution {
 public:
  /// Arbitrary states that meet the invariant.
  RelatedStates(const Interpretation& monad, symbolic::Run& run, Sides<bool> sides);

  symbolic::Term prove(symbolic::Term computation) override;
  std::optional<symbolic::Term> verify(symbolic::Term computation) override;
  symbolic::Term refer(symbolic::Term computation) override;
  void finish() override;

  State& operator[](Side side) { return states_[side]; }

 private:
  symbolic::Term execute(Side side, symbolic::Term computation);

  const Interpretation* monad_;
  symbolic::Run* run_;
  Sides<bool> sides_;
  Sides<State> states_;
  symbolic::Term items_;  ///< The prover's, once it has run.
};

/// A condition of the spec, as it is written there.
std::string spelling(const core::Symbol& condition);

/// Requires the part of the invariant that no `read` of a single state does: the links, and what the spec
/// states.
void require_related(const Interpretation& monad, symbolic::Run& run, Sides<bool> sides,
                     const Sides<State>& states);

}  // namespace authcheck::obligations::inline by_paths
