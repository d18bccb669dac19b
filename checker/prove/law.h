// Laws: lemmas that are programs. This file is trusted; which laws there are is only a guess.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checker/prove/clause.h"
#include "checker/prove/goals/goal.h"

namespace authcheck::checker::prover {

struct Law {
  std::string statement;  ///< For the user.
  std::vector<const symbolic::Shape*> parameters;
  /// The claim. It adds the arguments of the calls that it accounts for. False ends a path once the law is
  /// proved, so it must follow from the values alone: where too little is known, the claim is `Stuck`. It may
  /// assume nothing, and must announce each call to the run. Any run that it starts must be a ghost.
  std::function<bool(symbolic::Run&, const TermList& values, TermList& explained)> holds;
  /// The values for which it says something new of a call, or none.
  std::function<TermList(symbolic::Terms&, const Call&)> values_for;
};

/// That the law holds for all values of its parameters. The law must outlive the goal.
obligations::Goal goal_of(const Law& law);

/// Ends the path where a law that is proved would be false. The calls that it accounts for count as unfolded.
void apply(Engine& engine, Path& path, const Law& law, const TermList& values, std::uint8_t generation);

/// Laws of one or two of the functions that the facts call, from a few schemas (schemas.cpp).
std::vector<Law> laws_for(Engine& engine, const Facts& facts);

}  // namespace authcheck::checker::prover
