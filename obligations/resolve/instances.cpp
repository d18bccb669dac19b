#include "obligations/resolve/instances.h"

#include <fmt/format.h>

#include <array>
#include <set>

#include "obligations/resolve/footprint.h"

namespace authcheck::obligations {
namespace {

using concrete::Value;

/// What two instances of a function have in common: its code, and whether it has some of its arguments.
using Origin = std::pair<const core::Group*, bool>;

std::optional<Origin> origin_of(Value function) {
  const bool is_partial = function.is(Value::Kind::Partial);
  const Value closure = is_partial ? function.head() : function;
  return closure.is(Value::Kind::Closure) ? std::optional(Origin{&closure.group(), is_partial})
                                          : std::nullopt;
}

/// All that the other instances of the backend's functions hold, of those that `roots` lead to.
Footprint other_instances(const Footprint& backend, std::span<const Value> roots) {
  std::set<std::optional<Origin>> origins;
  for (const Value object : backend.objects()) origins.insert(origin_of(object));
  origins.erase(std::nullopt);
  std::vector<Value> functions;
  concrete::all_reachable(roots, [&](Value object) {
    if (!backend.holds(object) && origins.contains(origin_of(object))) functions.push_back(object);
    return true;
  });
  Footprint instances;
  instances.add(functions);
  return instances;
}

void require_one_instance(const Resolved& resolved, Side side) {
  concrete::Machine machine(resolved.program);
  const core::Symbol& run = resolved.backend.kits[side].run;
  Footprint backend;
  backend.add(std::array{machine.unit(run.unit)});
  if (backend.cells().empty()) return;

  std::vector<Value> modules;
  for (const Component& component : resolved.components) {
    for (const core::Symbol& code : code_of(component, side))
      std::ranges::copy(machine.load_watching(code.unit).modules_made, std::back_inserter(modules));
  }
  for (const Offered& offered : offered_by_sources(resolved, machine)) modules.push_back(offered.value);
  const Footprint copies = other_instances(backend, modules);
  for (const Component& component : resolved.components) {
    for (const core::Symbol& code : code_of(component, side)) {
      Footprint operation;
      operation.add(std::array{peek(machine, code)}, [&](Value value) { return backend.holds(value); });
      if (!operation.written_by(copies)) continue;
      throw InputError(
          resolved.program.units[code.unit].body->place,
          fmt::format(
              "the {}'s {} holds the state of a second instance of the backend, {}: each application of a "
              "functor has its own. Apply it once, in a source, and name that module in both places",
              name(side), code.member_text, run.module_text));
    }
  }
}

}  // namespace

void require_one_instance(const Resolved& resolved) {
  if (resolved.backend.builtin || resolved.components.empty()) return;
  for (const Side side : kSides) require_one_instance(resolved, side);
}

}  // namespace authcheck::obligations
