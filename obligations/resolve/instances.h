// A backend's state exists once on each side.
#pragma once

#include "obligations/resolve/resolve.h"

namespace authcheck::obligations {

/// Throws `InputError` if an operation holds the state of a second instance of the backend's code, as after
///
///     backend:   {verifier: Caching (Small), ...}
///     component: {verifier: Quick (Caching (Small)), ...}
///
/// No run writes to that copy, so a proof would take it for a constant. A program that applies the functor
/// once, as is meant, is another one.
void require_one_instance(const Resolved& resolved);

}  // namespace authcheck::obligations
