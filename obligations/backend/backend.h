// An implementation of Authentikit, resolved to the values of its three modules.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "model/core/expr.h"
#include "obligations/obligation.h"

namespace authcheck::obligations {

/// One side of a backend.
struct Kit {
  core::Symbol return_;
  core::Symbol bind;
  core::Symbol auth;
  core::Symbol unauth;
  core::Symbol run;
  /// The combinators on offer, by name: auth, pair, sum, string, int, and any of bool, unit, option, list.
  std::map<std::string, core::Symbol> evidence;
};

struct Backend {
  Sides<Kit> kits;
  bool builtin = false;  ///< The spec names none, so the kits are the prelude's plain backend.
  /// The spec's `invariant:`. Boolean functions of what a side's computations are given, and of what the
  /// prover's and then the verifier's are.
  Sides<std::optional<core::Symbol>> stated;
  std::optional<core::Symbol> stated_jointly;
};

}  // namespace authcheck::obligations
