// The search in a subject that takes arguments: it makes trials, changes those that did something new, and
// repairs them.
#pragma once

#include "checker/refute/search/campaign.h"

namespace authcheck::checker::refuter {

void hunt(Campaign& campaign);

}  // namespace authcheck::checker::refuter
