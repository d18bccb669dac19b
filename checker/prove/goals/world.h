// The three processes of a spec after start-up, as the symbolic evaluator sees them.
#pragma once

#include <vector>

#include "model/concrete/machine.h"
#include "model/eval/symbolic/engine.h"
#include "obligations/backend/backend.h"
#include "obligations/component/component.h"

namespace authcheck::obligations::inline by_paths {

class World {
 public:
  /// Each side loads all of its modules. The arguments must outlive the world.
  World(symbolic::Engine& engine, const core::Program& program, const Backend& backend,
        const std::vector<Component>& components);

  [[nodiscard]] symbolic::Engine& engine() const { return *engine_; }
  [[nodiscard]] const Backend& backend() const { return *backend_; }
  [[nodiscard]] const Kit& kit(Side side) const { return backend_->kits[side]; }

  /// A symbol of that side. `digests:` are the verifier's; preconditions and lemmas are the ideal's.
  symbolic::Term value(Side side, const core::Symbol& symbol);

 private:
  symbolic::Engine* engine_;
  const Backend* backend_;
  Sides<concrete::Machine> machines_;
};

}  // namespace authcheck::obligations::inline by_paths
