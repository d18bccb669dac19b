// What an `unknown` says: the case that the search could not rule out, and what to try.
#pragma once

#include "checker/search/invariants/contracts.h"
#include "checker/trusted/ledger/attempt.h"
#include "model/translate/translator.h"

namespace authcheck::checker::search {

/// What the path knows, as formulas: the values of the variables of the claim, its calls, and its literals.
Terms known_on(Path& path, Term claim);

/// `step` is the claim that is open, or none if the search has run out of steps. `failure` is a function that
/// has no contract.
std::vector<OpenGoal> describe_open(const std::optional<obligations::Goal::Step>& step, const Terms& facts,
                                    const std::optional<Contracts::Failure>& failure,
                                    std::optional<Symbol> blamed, const translate::Translator& translator);

}  // namespace authcheck::checker::search
