// A trial as an OCaml program that plays it on the user's backend, compiled by the real compiler.
#pragma once

#include <string>

#include "checker/refute/backend/replay.h"

namespace authcheck::checker::refuter::backend {

/// The program exits 1 while the trial breaches the property, and else 0. It computes honest proofs afresh.
std::string write_repro(const obligations::Backend& backend, Types& types, const Trial& trial,
                        const Breach& breach);

}  // namespace authcheck::checker::refuter::backend
