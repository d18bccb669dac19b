// The verdict on a client, in the words of the report.
#pragma once

#include <functional>

#include "checker/trusted/ledger/finding.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::checker {

/// Whether it is proved that the backend's evidence can encode the component's own digests.
using CarriesDigests = std::function<bool(const obligations::Component&)>;
/// Whether a further value of the backend is proved, by its path.
using ProvesDerived = std::function<bool(const std::string&)>;

/// Whether the backend's verifier checks late.
using ChecksLate = std::function<bool()>;
/// Whether each property of a spec is proved. It may throw `InputError`.
using ProvesProperties = std::function<bool(const obligations::SpecText&)>;

/// Fills in `finding` as if the backend and the components were proved. Throws `InputError`.
void link_client(const obligations::SpecText& spec, const obligations::Resolved& resolved,
                 const obligations::ClientText& client, const CarriesDigests& carries,
                 const ProvesDerived& proves, const ChecksLate& checks_late,
                 const ProvesProperties& proves_all, Finding& finding);

}  // namespace authcheck::checker
