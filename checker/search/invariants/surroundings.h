// What a call's path knows of its arguments beyond linear bounds, such as `mask lsr depth = 0`. No template
// has that, but a loop that leaves those arguments alone keeps it.
#pragma once

#include "checker/search/invariants/description.h"

namespace authcheck::checker::search {

/// Facts about products, quotients, powers and bits of the quantities, which are over the sample's variables.
Terms surroundings(const Sample& sample, const Terms& quantities);

}  // namespace authcheck::checker::search
