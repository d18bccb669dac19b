// Lemmas that are read off small examples: "the decoder gives back what the encoder was given". Nothing
// trusts one until it is proved.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/prove/testing.h"

namespace authcheck::checker::prover {

struct Conjecture {
  std::string statement;  ///< For the user.
  Facts contrary;         ///< What it says cannot be.
  bool counts = false;    ///< It is about integers and lengths.
};

struct Equation {
  Term own;  ///< A variable, or a multiple of its size.
  Term value;
  bool counts = false;  ///< The value is a sum.
};

/// Each call that writes what another reads, together with that other unless it hashes.
std::vector<Clause> round_trips(Engine& engine, const Facts& facts);

/// The values of the setting's variables in small examples. Nothing if they are too few to go by.
std::optional<std::vector<Binding>> examples_of(Tester& tester, const Clause& setting);

/// The equations that all the small examples meet.
std::vector<Equation> equations_of(Tester& tester, const Clause& setting);

/// That the setting is impossible, if it has no small example. Else each of its equations.
std::vector<Conjecture> observe(Tester& tester, const Clause& setting);

}  // namespace authcheck::checker::prover
