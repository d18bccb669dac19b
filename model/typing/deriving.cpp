#include "model/typing/deriving.h"

#include <algorithm>

namespace authcheck::typing {

void with_derived(Environment env, const std::optional<std::string>& text, Place item,
                  const std::function<void(const Environment&, const Source&)>& define) {
  World& world = env.world();
  if (!text) return;
  world.types.spend(text->size() + item.begin / 64);
  Source source{item.source->path, *text, locate(item).line};
  std::ranges::replace(source.text, '\n', ' ');
  env.add({{Space::Module, "Stdlib", {}, world.prelude}, {world.prelude_unit, {}}});
  try {
    define(env, *world.derived.emplace_back(std::make_shared<const Source>(std::move(source))));
  } catch (const InputError&) {
    world.types.guess();
  } catch (const Outside&) {
    world.types.guess();
  }
}

}  // namespace authcheck::typing
