// The interpretation of `t m` for one backend: its state on each side, and the invariant between the sides.
#pragma once

#include <memory>

#include "checker/prove/goals/backend/caches.h"
#include "checker/prove/goals/monad.h"

namespace authcheck::obligations::inline by_paths {

class Interpretation final : public Monad {
 public:
  /// The world and the members must outlive it, and it must outlive all use of the engine.
  Interpretation(World& world, const Sides<Members>& members, Format format, Invariant invariant);

  [[nodiscard]] bool owns(symbolic::Term cell) const override;
  void require_carried(symbolic::Run& run, symbolic::Term provers, symbolic::Term verifiers) const override;
  std::unique_ptr<Execution> start(symbolic::Run& run, Sides<bool> sides) const override;

  [[nodiscard]] const Layout& layout(Side side) const { return invariant.layouts[side]; }
  /// The function that puts a list in front of another.
  [[nodiscard]] symbolic::Term difference(symbolic::Term list) const;
  symbolic::Term reverse(symbolic::Run& run, symbolic::Term list) const;
  /// The claim that fails if a link is broken. `side` is the one whose keys should be among the other's.
  [[nodiscard]] std::string claim_of(const CacheLink& link, Side side) const;

  World& world;
  const Sides<Members>& members;
  const Invariant invariant;
  const Purity purity;
  const Codec codec;
  const Laws laws;
  const Caches caches;
  const symbolic::Shape* const streams;  ///< Lists of strings.
  /// The spec's own conditions on a state, and on the prover's and the verifier's together. Each may be null.
  Sides<symbolic::Term> stated;
  symbolic::Term stated_jointly;

 private:
  symbolic::Term prepend_, reverse_;
};

}  // namespace authcheck::obligations::inline by_paths
