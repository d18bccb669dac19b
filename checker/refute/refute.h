// The search for faults in a hand-written operation. It may guess freely, for only a replay counts.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "checker/refute/counterexample.h"
#include "model/core/expr.h"
#include "obligations/backend/backend.h"
#include "obligations/component/component.h"

namespace authcheck::checker {

/// Budgets are in steps, so a search gives the same result on any machine.
enum class Effort : std::uint8_t {
  Quick,  ///< Some tens of milliseconds: worth doing before a proof is tried.
  /// Some tenths of a second, for when a proof turns out to be long.
  Brief,
  Deep,  ///< Some seconds, for what was not proved. It stops soon after it finds a fault.
  /// For the other properties once one is refuted. It takes a second or two if security is among them: a
  /// fault that turns honest proofs away often lets forged ones in, too.
  Further,
};

struct Search {
  std::vector<Counterexample> counterexamples;  ///< At most one for each property that was asked for.
  std::string extent;                           ///< How far it went: "1200 inputs of up to 8 leaves, ...".
  std::vector<std::string> warnings;            ///< Such as a `requires` that no input met.
};

/// Follows a search, and may end it by throwing.
struct Listener {
  /// Each counterexample at once, while the search goes on for the other properties.
  std::function<void(const Counterexample&)> on_fault = [](const Counterexample&) {};
  std::function<void()> on_pause = [] {};  ///< Between trials.
};

/// Looks for breaches of `properties`. Throws `InputError` if the operation reaches unsupported OCaml.
/// It shares nothing with other calls, and needs `with_large_stack`.
Search refute(const core::Program& program, const obligations::Backend& backend,
              const obligations::Component& component, const obligations::Operation& operation,
              const std::set<obligations::Property>& properties, Effort effort,
              const Listener& listener = {});

}  // namespace authcheck::checker
