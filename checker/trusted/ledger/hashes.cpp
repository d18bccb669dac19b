#include "checker/trusted/ledger/hashes.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "model/base/hash.h"
#include "model/concrete/machine.h"
#include "model/core/inspect.h"
#include "model/prelude/libraries.h"
#include "model/typing/units.h"

namespace authcheck::checker {
namespace {

struct BrokenHash {
  std::string_view name;
  std::string_view algorithm;  ///< Which each library's function for it holds.
  std::string_view variant;    ///< By which `Mirage_crypto.Hash.digest` is asked for it.
};

constexpr std::array kBrokenHashes{BrokenHash{"MD5", "md5", "`MD5"}, BrokenHash{"SHA-1", "sha1", "`SHA1"}};

bool selects(concrete::Value value, const BrokenHash& hash) {
  if (value.is(concrete::Value::Kind::String)) return value.string() == hash.algorithm;
  if (!value.is(concrete::Value::Kind::Closure)) return false;
  bool found = false;
  core::walk(*value.group().functions[value.index()].body, [&](const core::Expr& expr) {
    const auto* constant = std::get_if<core::Integer>(&expr.node);
    found = found || (constant != nullptr && constant->label == hash.variant);
  });
  return found;
}

/// Whether an expression of the spec reaches it.
bool is_used(concrete::Machine& machine, const core::Program& program, const BrokenHash& hash) {
  for (std::uint32_t unit = 0; unit < program.units.size(); ++unit) {
    if (!program.units[unit].on_demand) continue;
    const concrete::Machine::Checkpoint before = machine.checkpoint();
    const bool is_clear = concrete::all_reachable(
        std::array{machine.unit(unit)}, [&](concrete::Value value) { return !selects(value, hash); });
    machine.rewind(before);
    if (!is_clear) return true;
  }
  return false;
}

}  // namespace

HashProvisos provisos_on_hashes(const obligations::Resolved& resolved) {
  HashProvisos provisos;
  const typing::World& world = resolved.loader->units().world();
  for (const NamedHash& hash : world.hashes) {
    provisos.assumptions.push_back(fmt::format(
        "{}, which was not looked into, is a pure, total function to {} bytes", hash.path->text, hash.width));
  }
  for (const prelude::Library& library : prelude::libraries()) {
    if (!library.assumption.empty() && std::ranges::any_of(library.modules, [&](std::string_view name) {
          return world.used_libraries.contains(name);
        }))
      provisos.assumptions.emplace_back(library.assumption);
  }
  concrete::Machine machine(resolved.program);
  if (std::ranges::any_of(machine.hashed(), is_stand_in, &concrete::Hashed::algorithm))
    provisos.assumptions.emplace_back(
        "nothing rests on the particular bytes that a stand-in hash gave at start-up");
  for (const BrokenHash& hash : kBrokenHashes) {
    if (is_used(machine, resolved.program, hash))
      provisos.warnings.push_back(
          fmt::format("this assumes that {} does not collide, but collisions are known", hash.name));
  }
  return provisos;
}

}  // namespace authcheck::checker
