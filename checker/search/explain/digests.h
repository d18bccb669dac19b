// The constants that code compares with digests, and `no_preimage`.
#pragma once

#include "checker/search/path/context.h"
#include "checker/trusted/ledger/attempt.h"

namespace authcheck::checker::search {

/// An assumption that is false would prove anything. So it objects to a constant under `no_preimage` that is
/// the digest of a string which start-up hashes, or which the code or the proof spells out.
std::optional<OpenGoal> false_assumption(const logic::Theory& theory, const std::vector<Instance>& uses,
                                         const Kernel& kernel);

/// The constants in the code that could be digests, though no string is known to have them, and nothing is
/// assumed of them.
std::vector<std::string> unexplained_digests(logic::Theory& theory);

/// What to say once a proof has been found that assumes no more than that these have no preimage.
OpenGoal suggest_no_preimage(const std::vector<std::string>& digests, Location location);

}  // namespace authcheck::checker::search
