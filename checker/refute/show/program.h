// A trial as an OCaml program that plays it on the user's own code, compiled by the real compiler.
#pragma once

#include <string>

#include "checker/refute/judge/stage.h"

namespace authcheck::checker::refuter {

/// The program exits 1 while the trial breaches the property, and else 0. It computes the ideal's result, the
/// digests and an honest proof afresh, so any of them may be what gets mended. The stage's latest play is of
/// `trial`.
std::string write_repro(const Trial& trial, Property property, Stage& stage);

}  // namespace authcheck::checker::refuter
