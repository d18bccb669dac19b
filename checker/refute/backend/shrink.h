// Makes a trial that shows a fault as small as it will go.
#pragma once

#include "checker/refute/backend/replay.h"

namespace authcheck::checker::refuter::backend {

/// `trial` breaches `property`, and so does the result.
Trial shrink(Stage& stage, Types& types, Trial trial, Property property);

}  // namespace authcheck::checker::refuter::backend
