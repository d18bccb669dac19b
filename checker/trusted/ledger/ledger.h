// The obligations of a subject, and how the answers of the engines enter them.
#pragma once

#include <string>
#include <vector>

#include "checker/trusted/ledger/finding.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::checker {

using Findings = std::vector<Finding>;

inline constexpr const char* kPreconditionFits =
    "arguments on which a precondition would run out of memory do not meet it";
/// What a verifier that checks late assumes of its clients.
inline constexpr std::array kOfLateVerifiers{
    "the client ends on all well-typed data",
    "the client's cells and its output are discarded after a rejection"};
std::vector<std::string> assumptions_on_hash(const std::vector<std::string>& no_preimage);

/// Safety comes first, and none is settled.
Findings obligations_of(const obligations::ComponentText& component, const obligations::Operation& operation);
/// Those of each member of a backend. None is settled.
Findings obligations_of(const obligations::Kit& verifier);
/// Those of one further value.
Findings obligations_of(const obligations::Kit& verifier, const std::string& path);
/// That of a backend as a whole, which only a counterexample settles.
Finding obligation_of(const obligations::Kit& verifier, obligations::Property property);
Finding obligation_of(const obligations::ClientText& client);

bool any_is(const Findings& findings, Verdict verdict);
bool all_proved(const Findings& findings);

/// What rests on something that is not proved is not proved.
void rest_on(Finding& finding, const std::string& premise, bool proved);
/// It also takes over what they assume for security. What is assumed for correctness alone is not passed on:
/// then linking gives security alone.
void rest_on_all(Finding& finding, const std::string& name, const Findings& premises);

/// Leaves the verdict to the caller, since an obligation may take several attempts.
[[nodiscard]] Verdict record(Finding& finding, const Attempt& attempt);
/// Throws `std::logic_error` if the search has refuted what is proved.
void record(Finding& finding, const Search& search);

}  // namespace authcheck::checker
