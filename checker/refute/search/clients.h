// The search in a backend: small generic clients, first in a fixed order and then at random.
#pragma once

#include "checker/refute/search/campaign.h"

namespace authcheck::checker::refuter {

void try_clients(Campaign& campaign, Effort effort);

}  // namespace authcheck::checker::refuter
