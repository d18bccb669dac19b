// Which call of a clause an induction follows.
#pragma once

#include "checker/prove/clause.h"

namespace authcheck::checker::prover {

/// The first call of a function of the user's. It may be null.
const Call* driver_of(const Clause& clause);
/// Whether it is such a call, and is given an honest value or something made of one.
bool looks_at_honest(const Facts& facts, const Call& call);
/// The first such call that looks at an honest value, or else the driver.
const Call* anchor_of(const Clause& clause);

/// The honest values that stay as they are while something else is taken apart, such as the old root of a
/// log.
TermList resting_values(Engine& engine, const Facts& facts);
inline bool rests(const Call& call, const TermList& resting) {
  return call.is_recursive() && !call.argument.is_ground() && mentions_only(call.argument, resting);
}

bool is_recursion_of(const Call* driver, const Call& call);
/// Whether a step has led from the clause's driver to another call of its function.
bool has_recurred(const Clause& clause, const Facts& facts);
/// Whether the clause calls a function of the same `let rec`.
bool calls_same(const Clause& clause, const Call& call);
/// Whether the call is on the way back to a function of the clause, through another of the same `let rec`.
bool is_partner(const Clause& clause, const Call& call);

}  // namespace authcheck::checker::prover
