// From a spec to a verdict on each of its obligations: a quick search for a fault, then a proof, then a deep
// search for what was not proved. Whatever rests on something that is not proved is not proved.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "checker/engines.h"
#include "checker/finding.h"

namespace authcheck::checker {

struct CheckOptions {
  /// Subjects, or names of components. What they rest on is checked too. Empty: everything.
  std::vector<std::string> only;
  /// Tries each proof first, and then searches deeply, also in what was proved. A fault found
  /// there is authcheck's own: `std::logic_error`.
  bool double_check = false;
  EngineOptions engines;
};

struct Observer {
  std::function<void(const std::string& activity)> starting;  ///< "proving security of log.get"
  std::function<void(const Finding&)> found;                  ///< Final, and in a fixed order.
};

void check_resolved(const obligations::SpecText& text, const obligations::Resolved& resolved,
                    const Engines& engines, const CheckOptions& options, const Observer& observer);

/// Throws `InputError`. Needs `with_large_stack`.
void check_spec(const std::filesystem::path& path, const CheckOptions& options, const Observer& observer);

}  // namespace authcheck::checker
