// Finds the values of a backend, and sorts them into those that are checked and those that are not.
#pragma once

#include "model/loader.h"
#include "obligations/backend/backend.h"

namespace authcheck::obligations {

struct KitModule {
  LoadedModule module;
  std::string prefix;             ///< The way from `module` down to the side: "" or "Prover.".
  Place place;                    ///< Where the spec names it.
  typing::Type* proof = nullptr;  ///< Its `run` tells what this is. Null for `string list`.
  bool may_raise = false;         ///< The verifier's `run` need not give an option.
};

/// Every value of a side ends up in its `Kit`. Throws if a side lacks a combinator that another offers.
Sides<Kit> resolve_kits(const Loader& loader, const Sides<KitModule>& modules);

/// The further values that have the type of a `Derived` on each side.
std::map<std::string, Derived> find_derived(const Loader& loader, const Sides<KitModule>& modules,
                                            const Backend& backend);

/// Throws unless the module is a structure that authcheck can look into.
void require_structure(const Loader& loader, const LoadedModule& module, Place place);

}  // namespace authcheck::obligations
