// That a client's calls meet the `requires` of its operations, as properties of a spec of their own.
//
// The client runs on the ideal side, where each such operation loops unless its precondition holds. So a
// function of the client that ends on all arguments makes no other call. The other sides make the same calls,
// while the verifier accepts.
#pragma once

#include "obligations/linking/link.h"

namespace authcheck::checker {

/// It has one property for each of the `entries`.
obligations::SpecText guarded_spec(const obligations::SpecText& spec, const obligations::Resolved& resolved,
                                   const obligations::ClientText& client,
                                   const std::vector<obligations::Link::Entry>& entries);

}  // namespace authcheck::checker
