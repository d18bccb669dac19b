// What a counterexample needs beside its values and answers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/refute/judge/stage.h"

namespace authcheck::checker::refuter {

/// Whole sentences. The stage's latest play is of `trial`, in whose last round the prover would send
/// `honest`.
std::vector<std::string> notes_on(const Trial& trial, const std::optional<Sample>& honest, Stage& stage);

/// The steps that took a hash, but for those that made an honest `auth`.
std::vector<const concrete::Trace::Step*> unsealed_hashes(Process& process);

}  // namespace authcheck::checker::refuter
