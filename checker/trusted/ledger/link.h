// The verdict on a client, in the words of the report.
#pragma once

#include "checker/prove/operation.h"
#include "checker/trusted/ledger/finding.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::checker {

/// Fills in `finding` as if the backend and the components were proved. Throws `InputError`.
void link_client(const obligations::SpecText& spec, const obligations::Resolved& resolved,
                 const obligations::ClientText& client, const OperationProver& prover, Finding& finding);

}  // namespace authcheck::checker
