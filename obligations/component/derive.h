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
    Sides<std::optional<Goal>> safety;
    Goal security;
    std::optional<Goal> correctness;
  };

  /// Throws `logic::Malformed` where the code is beyond translation. The arguments must outlive it.
  ComponentGoals(World& world, Monad& monad, const Backend& backend, const Component& component);

  /// `side` is for safety.
  [[nodiscard]] const Goal& of(const Operation& operation, Property property, Side side) const;
  /// One for each type under `digests:`, on a named backend: a client may put such a digest inside data of
  /// its own.
  [[nodiscard]] const std::vector<Goal>& digests_carried() const { return carried_; }
  [[nodiscard]] Views& views() { return views_; }

 private:
  Views views_;
  std::vector<Goal> carried_;
  std::map<const Operation*, OfOperation> goals_;
};

}  // namespace authcheck::obligations
