// Makes a breach as small as it can be.
#pragma once

#include <optional>

#include "checker/refute/chance.h"
#include "checker/refute/judge/stage.h"

namespace authcheck::checker::refuter {

/// A lighter trial that still breaches `property`. Nothing if the breach does not need the
/// operation under test: then it is the backend's, or another operation's.
std::optional<Trial> shrink(Trial trial, Property property, Stage& stage, Chance& chance);

}  // namespace authcheck::checker::refuter
