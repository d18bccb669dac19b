// What the evaluation of a component's module does with state that is not its own.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "model/concrete/machine.h"
#include "obligations/linking/client.h"
#include "obligations/resolve/footprint.h"

namespace authcheck::obligations::linking {
namespace {

using concrete::Value;

struct Load {
  const core::Symbol* code;
  const UsedComponent* used;  ///< Null if the client does not use the component.
  std::vector<Value> read;
  bool writes = false;               ///< To a cell that was there before.
  bool may_leave_exception = false;  ///< One of its own, in such a cell. Another instance has another.
};

const UsedComponent* use_of(const Parameters& parameters, const Component& component) {
  const auto used = std::ranges::find(parameters.components(), &component, &UsedComponent::component);
  return used == parameters.components().end() ? nullptr : &*used;
}

Objection doubt_of(const Load& load, std::string_view deed) {
  const bool is_used = load.used != nullptr;
  return {locate(load.code->place),
          fmt::format("evaluating {} {}, and the client {}", load.code->module_text, deed,
                      is_used ? "may apply it at any time, and more than once" : "may be linked without it"),
          is_used ? "Give the client the component as a module, not as a functor."
                  : "Move that write to the top level of a source.",
          {}};
}

std::optional<Objection> find_doubt(const Resolved& resolved, const Parameters& parameters, Side side) {
  concrete::Machine machine(resolved.program);
  const std::array backend{machine.unit(resolved.backend.kits[side].run.unit)};
  Footprint sources;
  for (const Offered& offered : offered_by_sources(resolved, machine)) sources.add(std::array{offered.value});
  Footprint kit;
  kit.add(backend);
  std::vector<Load> loads;
  std::set<const Value*> unsteady;  // The fields that a component or the backend may write to.
  for (const Component& component : resolved.components) {
    const std::optional<core::Symbol>& code = component.operations.front().code[side];
    if (!code) continue;
    const concrete::Heap::Mark before = machine.heap().mark();
    Load& load = loads.emplace_back(
        Load{&*code, use_of(parameters, component), machine.load_watching(code->unit).cells_read});
    for (const auto& [field, held] : machine.heap().written_since(before)) {
      unsteady.insert(field);
      load.writes = true;
    }
    Footprint operations;
    for (const core::Symbol& one : code_of(component, side))
      operations.add(std::array{peek(machine, one)}, [&](Value value) { return kit.holds(value); });
    const concrete::Writes writable = concrete::writable_cells(operations.objects());
    const bool makes_exception = std::ranges::any_of(operations.objects(), [&](Value value) {
      return value.is(Value::Kind::ExceptionConstructor) && !sources.holds(value);
    });
    for (const Value cell : sources.cells()) {
      if (!writable.contains(cell.identity())) continue;
      unsteady.insert(cell.fields().data());
      load.may_leave_exception = makes_exception;
    }
  }
  concrete::all_reachable(backend, [&](Value value) {
    if (value.is_mutable()) unsteady.insert(value.fields().data());
    return true;
  });
  const auto is_unsteady = [&](Value cell) {
    return std::ranges::any_of(cell.fields(), [&](const Value& field) { return unsteady.contains(&field); });
  };
  for (const Load& load : loads) {
    if (load.used != nullptr && !load.used->as_functor) continue;
    if (load.writes) return doubt_of(load, "writes to state outside it");
    if (load.used != nullptr && std::ranges::any_of(load.read, is_unsteady))
      return doubt_of(load, "reads state that the backend or a component changes");
    if (load.used != nullptr && load.may_leave_exception)
      return doubt_of(load, "defines an exception for operations that write to state outside it");
  }
  return std::nullopt;
}

}  // namespace

std::optional<Objection> find_loading_doubt(const Resolved& resolved, const Parameters& parameters) {
  const auto is_given_whole = [&](const Component& component) {
    const UsedComponent* used = use_of(parameters, component);
    return used != nullptr && !used->as_functor;
  };
  if (std::ranges::all_of(resolved.components, is_given_whole)) return std::nullopt;
  for (const Side side : kSides) {
    if (auto doubt = find_doubt(resolved, parameters, side)) return doubt;
  }
  return std::nullopt;
}

}  // namespace authcheck::obligations::linking
