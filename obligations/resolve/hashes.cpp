#include "obligations/resolve/hashes.h"

#include <algorithm>

#include "model/typing/units.h"
#include "obligations/resolve/footprint.h"
#include "obligations/resolve/interface.h"

namespace authcheck::obligations {

void require_named_hashes(Loader& loader) {
  const typing::World& world = loader.units().world();
  for (const NamedHash& hash : world.hashes) {
    if (std::ranges::count_if(world.hash_definitions, [&](const auto& one) { return one.second == &hash; }) >
        1)
      throw InputError(whole(*hash.path),
                       "two libraries define " + hash.path->text + ": put the name of one first");
    const core::Symbol symbol = loader.add_value(hash.path);
    concrete::Machine machine(loader.program());
    const concrete::Value value = peek(machine, symbol);
    if (!value.is(concrete::Value::Kind::Closure) ||
        value.group().functions[value.index()].place.source != hash.path.get()) {
      throw InputError(
          whole(*hash.path),
          "unknown hash " + hash.path->text +
              ": name it in the module of `sources` whose own `let` or `external` defines it, outside "
              "any functor");
    }
  }
}

}  // namespace authcheck::obligations
