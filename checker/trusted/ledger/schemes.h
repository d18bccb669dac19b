// The obligations under `proofs:` and `properties:`.
#pragma once

#include "checker/trusted/ledger/ledger.h"

namespace authcheck::checker {

/// Safety comes first, and none is settled. None rests on another.
Findings obligations_of(const obligations::SchemeText& scheme);
Findings obligations_of(const obligations::AssertionText& assertion);

}  // namespace authcheck::checker
