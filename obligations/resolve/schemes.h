// The subjects that have no monad: those under `proofs:` and `properties:`.
#pragma once

#include <vector>

#include "obligations/resolve/resolve.h"

namespace authcheck::obligations {

/// Adds them to `resolved`. Throws `InputError` for a function of the wrong type, and for a type that is not
/// first-order.
void resolve_schemes(const SpecText& spec, Resolved& resolved);

/// Their expressions. Some are null.
std::vector<SourcePtr> code_in_schemes(const SpecText& spec);

/// Their functions.
std::vector<core::Symbol> code_of_schemes(const Resolved& resolved);

/// Whether the functions of one of them reach a cell to which the backend, a component or a client may write.
bool shares_state(const Resolved& resolved, const std::vector<core::Symbol>& code);

/// Whether `readers` reach a cell to which `writers` may write.
bool may_write(const Resolved& resolved, const std::vector<core::Symbol>& writers,
               const std::vector<core::Symbol>& readers);

}  // namespace authcheck::obligations
