// Finds the values of a backend, and checks that their types fit Authentikit.
#pragma once

#include "model/loader.h"
#include "obligations/backend/backend.h"

namespace authcheck::obligations {

struct KitModule {
  LoadedModule module;
  std::string prefix;  ///< The way from `module` down to the side: "" or "Prover.".
  Place place;         ///< Where the spec names it.
};

/// An optional combinator is on offer only if all three sides have it.
Sides<Kit> resolve_kits(const Loader& loader, const Sides<KitModule>& modules);

/// Throws unless the module is a structure that authcheck can look into.
void require_structure(const Loader& loader, const LoadedModule& module, Place place);

}  // namespace authcheck::obligations
