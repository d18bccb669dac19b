// The small steps toward a lighter trial.
#pragma once

#include <functional>
#include <vector>

#include "checker/refute/judge/subject.h"

namespace authcheck::checker::refuter {

using Cut = std::function<void(Trial&)>;

/// The largest first. Each can be taken after any other.
std::vector<Cut> cuts_of(Trial& trial, const Subject& subject);

}  // namespace authcheck::checker::refuter
