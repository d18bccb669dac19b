// The search for faults in a backend, over small generic clients. It may guess freely, for only a replay
// counts.
#pragma once

#include <set>

#include "checker/refute/refute.h"

namespace authcheck::checker {

/// Looks for breaches of `properties`. Throws `InputError` if it finds none, but reaches unsupported OCaml.
/// It shares nothing with other calls, and needs `with_large_stack`.
Search refute_backend(const core::Program& program, const obligations::Backend& backend, Effort effort,
                      const std::set<obligations::Property>& properties =
                          {obligations::Property::Safety, obligations::Property::Security,
                           obligations::Property::Correctness},
                      const Listener& listener = {});

}  // namespace authcheck::checker
