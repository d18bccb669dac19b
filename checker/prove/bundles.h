// Bundles: the calls that the sides make on one honest value, stated for all arguments. A helper that several
// cases share then gets its lemmas once.
#pragma once

#include <functional>
#include <vector>

#include "checker/prove/clause.h"

namespace authcheck::checker::prover {

/// One for each call that `seeds` it: the calls that are given the same data or what it makes, with nothing
/// known of them but how data flows and which way each has ended.
std::vector<Clause> bundles_of(Engine& engine, const Facts& facts,
                               const std::function<bool(const Call&)>& seeds);

}  // namespace authcheck::checker::prover
