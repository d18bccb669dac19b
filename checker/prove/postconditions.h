// Postconditions. The open cases say in how many ways a call may go wrong; small examples say what it gives
// instead, and that is one clause with all that an induction needs. Nothing trusts it until it is proved.
#pragma once

#include <optional>
#include <vector>

#include "checker/prove/observations.h"

namespace authcheck::checker::prover {

struct Postcondition {
  Facts setting;          ///< What it assumes. Its variables are those of the conjecture.
  Conjecture conjecture;  ///< The setting, and one difference.
};

/// What the last call of the case gives if it does not go wrong, from as few of the other facts as small
/// tests allow.
std::optional<Postcondition> postcondition_of(Tester& tester, const Facts& facts);

/// Clauses that would exclude the `contrary`: that a wider setting never breaks the equations which its small
/// examples meet. It is one clause if that will do, and else one for each constructor of some result.
std::vector<Instance> claims_against(Tester& tester, const Facts& contrary, const Instance& wider);

}  // namespace authcheck::checker::prover
