// The keys `proofs:` and `properties:`.
#pragma once

#include "checker/trusted/spec/shapes.h"
#include "obligations/resolve/spec_text.h"

namespace authcheck::checker {

/// From the top level of a spec. Throws `InputError`.
void read_schemes(const yaml::Record& record, obligations::SpecText& spec);

}  // namespace authcheck::checker
