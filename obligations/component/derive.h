// All the goals of a component, in one theory. They depend on the sources alone, and on the monad.
#pragma once

#include <map>
#include <memory>

#include "obligations/component/goals.h"

namespace authcheck::obligations {

/// The symbols that a side loads for a spec.
Sides<std::vector<core::Symbol>> symbols_of(const Backend& backend, const std::vector<Component>& components);

class ComponentGoals {
 public:
  struct OfOperation {
    Sides<std::optional<Goal>> safety, upkeep;
    Goal security;
    std::optional<Goal> correctness;
  };

  /// Throws `logic::Malformed` where the code is beyond translation. The arguments must outlive it. With
  /// `state`, the operations may have cells of their own. The monad must then run a computation in one
  /// moment.
  ComponentGoals(World& world, Monad& monad, const Backend& backend, const Component& component,
                 const std::optional<OwnState::Source>& state = {});

  /// `side` is for safety.
  [[nodiscard]] const Goal& of(const Operation& operation, Property property, Side side) const;
  /// If the side has cells of its own, its safety needs this too.
  [[nodiscard]] const std::optional<Goal>& upkeep(const Operation& operation, Side side) const {
    return goals_.at(&operation).upkeep[side];
  }
  [[nodiscard]] bool has_state() const { return !own_.is_empty(); }
  /// One for each type under `digests:`, on a named backend: a client may put such a digest inside data of
  /// its own.
  [[nodiscard]] const std::vector<Goal>& digests_carried() const { return carried_; }
  [[nodiscard]] Views& views() { return views_; }

 private:
  Views views_;
  OwnState own_;
  std::vector<Goal> carried_;
  std::map<const Operation*, OfOperation> goals_;
};

}  // namespace authcheck::obligations
