// Lemmas that are read off small examples: "the decoder gives back what the encoder was given". Nothing
// trusts one until it is proved.
#pragma once

#include <string>
#include <vector>

#include "checker/prove/testing.h"

namespace authcheck::checker::prover {

struct Conjecture {
  std::string statement;  ///< For the user.
  Facts contrary;         ///< What it says cannot be.
};

/// Each call that writes what another reads, together with that other unless it hashes.
std::vector<Clause> round_trips(Engine& engine, const Facts& facts);

/// That the setting is impossible, if it has no small example. Else the equations that all of them meet.
std::vector<Conjecture> observe(Tester& tester, const Clause& setting);

}  // namespace authcheck::checker::prover
