// Keeps, of some facts, those that bear on some of their calls. Dropping a fact is always sound.
#pragma once

#include "checker/prove/cases.h"

namespace authcheck::checker::prover {

/// Whether any of the facts mentions any of the variables.
bool is_used(const Facts& facts, const TermList& variables);

/// Without the calls that are unfolded, and what has no bearing on the rest.
Facts tidy(symbolic::Terms& terms, Facts facts);

/// Each call, and each two that share a value, with what is known of their values.
Cases parts_of(symbolic::Terms& terms, const Facts& facts);

}  // namespace authcheck::checker::prover
