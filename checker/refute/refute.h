// The search for faults. It may guess freely, for only a replay counts.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "checker/trusted/ledger/counterexample.h"
#include "model/core/expr.h"
#include "obligations/backend/backend.h"
#include "obligations/component/assertion.h"
#include "obligations/component/component.h"
#include "obligations/component/scheme.h"

namespace authcheck::checker {

struct TargetBackend {};
struct TargetOperation {
  const obligations::Component* component;
  const obligations::Operation* operation;
};
/// What a fault is looked for in.
using Target =
    std::variant<TargetBackend, TargetOperation, const obligations::Scheme*, const obligations::Assertion*>;

/// Budgets are in steps, so a search gives the same result on any machine.
enum class Effort : std::uint8_t {
  Quick,  ///< Some tens of milliseconds: worth doing before a proof is tried.
  /// Some tenths of a second, for when a proof turns out to be long.
  Brief,
  Deep,  ///< Some seconds, for what was not proved. It stops soon after it finds a fault.
  /// For the other properties once one is refuted. It takes a second or two if security is among them: a
  /// fault that turns honest proofs away often lets forged ones in, too.
  Further,
  Recall,  ///< Only the inputs of the listener are tried. It gives the warnings of a quick search.
};

/// Follows a search, and may end it by throwing.
struct Listener {
  /// Each counterexample at once, while the search goes on for the other properties.
  std::function<void(const Counterexample&)> on_fault = [](const Counterexample&) {};
  std::function<void()> on_pause = [] {};  ///< Between trials.
  /// The input of each counterexample as text, which is empty if it has none.
  std::function<void(obligations::Property, const std::string&)> on_input = [](auto, const auto&) {};
  std::map<obligations::Property, std::string>
      inputs;  ///< Such texts, to be tried first. They need no trust.
};

/// Looks for breaches of `properties`. Throws `InputError` if it finds none, but reaches unsupported OCaml.
/// It shares nothing with other calls, and needs `with_large_stack`.
Search refute(const core::Program& program, const obligations::Backend& backend, const Target& target,
              const std::set<obligations::Property>& properties, Effort effort,
              const Listener& listener = {});

}  // namespace authcheck::checker
