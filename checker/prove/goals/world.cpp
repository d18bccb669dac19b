#include "checker/prove/goals/world.h"

namespace authcheck::obligations::inline by_paths {

World::World(symbolic::Engine& engine, const core::Program& program, const Backend& backend,
             const std::vector<Component>& components)
    : engine_(&engine),
      backend_(&backend),
      machines_{concrete::Machine(program), concrete::Machine(program), concrete::Machine(program)} {
  // Loading a module may write to a cell, so all are loaded before anything is imported.
  const auto load = [&](Side side, const std::optional<core::Symbol>& symbol) {
    if (symbol) machines_[side].unit(symbol->unit);
  };
  for (const Side side : kSides) load(side, backend.kits[side].run);
  for (const Side side : kSides) load(side, backend.stated[side]);
  load(Side::Verifier, backend.stated_jointly);
  for (const Component& component : components) {
    for (const auto& [type, digest] : component.digests) load(Side::Verifier, digest);
    for (const Operation& operation : component.operations) {
      for (const Side side : kSides) load(side, operation.code[side]);
      load(Side::Ideal, operation.precondition);
      load(Side::Ideal, operation.provable_when);
    }
  }
  for (const Side side : kSides) engine.import_hashes(machines_[side]);
}

symbolic::Term World::value(Side side, const core::Symbol& symbol) {
  return engine_->import(machines_[side], machines_[side].lookup(symbol));
}

}  // namespace authcheck::obligations::inline by_paths
