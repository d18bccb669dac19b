// From a resolved spec to a verdict on each of its obligations: a quick search for a fault, then a proof,
// then a deep search for what was not proved. Whatever rests on something that is not proved is not proved.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checker/driver/engines.h"
#include "checker/options.h"
#include "checker/trusted/ledger/finding.h"

namespace authcheck::checker {

/// It is called from each thread of a check.
struct Observer {
  /// What the calling thread now does: "proving security of log.get". Empty once it has done that.
  /// Long work says so again and again, and ends if this throws.
  std::function<void(const std::string& activity)> starting;
  std::function<void(const Finding&)> found;  ///< Final, in a fixed order, and one at a time.
  std::function<void()> recalled;             ///< The cache has settled everything. May be empty.
  /// An obligation as it stands, so that a check which is cut short loses nothing: each one before any work
  /// and in the order of `found`, and again whenever more is known of it. May be empty.
  std::function<void(const Finding&)> drafted;
};

void check_resolved(const obligations::SpecText& text, const obligations::Resolved& resolved,
                    const Engines& engines, const CheckOptions& options, const Observer& observer);

}  // namespace authcheck::checker
