// A case that the search could not rule out, and the few facts in it that a user needs to see.
#pragma once

#include "checker/search/invariants/contracts.h"
#include "model/translate/translator.h"

namespace authcheck::checker::search {

struct OpenCase {
  std::optional<obligations::Goal::Step> step;  ///< The claim. None if the search ran out of steps.
  std::optional<Contracts::Failure> failure;    ///< A function that has no contract.
  Terms facts;
};

/// What the path knows, as formulas: the values of the variables of the claim, its calls, and its literals.
Terms known_on(Path& path, Term claim);

/// If the code is right, the facts of an open case contradict each other. So any one of them can be taken
/// out, and its negation has to follow from the others. This takes the one that the run has met last.
struct Synopsis {
  Synopsis(const Terms& facts, const obligations::Goal& goal, Kernel& kernel,
           const translate::Translator& translator);

  std::vector<std::string> known;
  std::string needed;
  Terms calls;  ///< In the order of the run.
};

}  // namespace authcheck::checker::search
