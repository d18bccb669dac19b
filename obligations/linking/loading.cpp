// What the evaluation of a component's module does with state that is not its own.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "model/eval/concrete/machine.h"
#include "obligations/linking/client.h"

namespace authcheck::obligations::linking {
namespace {

/// Loads the module. `used` is null if the client does not use the component.
std::optional<Objection> load(concrete::Machine& machine, const Kit& kit, const core::Symbol& code,
                              const UsedComponent* used) {
  const std::array backend{machine.unit(kit.run.unit)};
  const concrete::Heap::Mark before = machine.heap().mark();
  const std::vector<concrete::Value> read = machine.load_watching(code.unit);
  if (used != nullptr && !used->as_functor) return std::nullopt;

  const auto is_unread = [&](concrete::Value value) {
    return !value.is_mutable() || std::ranges::find(read, value) == read.end();
  };
  const bool writes = machine.heap().has_changed(before);
  if (!writes && (used == nullptr || concrete::all_reachable(backend, is_unread))) return std::nullopt;
  return Objection{locate(code.place),
                   fmt::format("evaluating {} {}, and the client {}", code.module_text,
                               writes ? "changes state outside it" : "reads the backend's state",
                               used == nullptr ? "may be linked without it"
                                               : "may apply it at any time, and more than once"),
                   used == nullptr ? "Move that change to the top level of a source."
                                   : "Give the client the component as a module, not as a functor.",
                   {}};
}

}  // namespace

std::optional<Objection> find_loading_doubt(const Resolved& resolved, const Parameters& parameters) {
  const std::vector<UsedComponent>& uses = parameters.components();
  const auto use_of = [&](const Component& component) {
    const auto used = std::ranges::find(uses, &component, &UsedComponent::component);
    return used == uses.end() ? nullptr : &*used;
  };
  const auto is_given_whole = [&](const Component& component) {
    return use_of(component) != nullptr && !use_of(component)->as_functor;
  };
  if (std::ranges::all_of(resolved.components, is_given_whole)) return std::nullopt;
  for (const Side side : kSides) {
    concrete::Machine machine(resolved.program);
    for (const Component& component : resolved.components) {
      const std::optional<core::Symbol>& code = component.operations.front().code[side];
      if (!code) continue;
      if (auto doubt = load(machine, resolved.backend.kits[side], *code, use_of(component))) return doubt;
    }
  }
  return std::nullopt;
}

}  // namespace authcheck::obligations::linking
