#include "checker/prove/law.h"

#include <algorithm>

namespace authcheck::checker::prover {

using namespace symbolic;

obligations::Goal goal_of(const Law& law) {
  const auto body = [&law](symbolic::Run& run) {
    run.stamp.ran = false;
    TermList values;
    for (const Shape* shape : law.parameters) values.push_back(run.path().fresh(shape));
    TermList explained;
    obligations::require(law.holds(run, values, explained), law.statement);
  };
  return {body, false};
}

// Each real situation lies on a path where the claim has its real value, which is true. The run is a ghost,
// as it was in the proof, so nothing counts as hashed because of it. The proof has taken for granted that
// each call fits in memory, so here that must be shown.
void apply(Engine& engine, Path& path, const Law& law, const TermList& values, std::uint8_t generation) {
  const auto conforms = [&](Term value, const Shape* shape) { return path.has_shape(value, shape); };
  if (!std::ranges::equal(values, law.parameters, conforms)) return;
  symbolic::Run run(engine, path);
  run.stamp = {.ran = false, .generation = generation};
  run.on_call = [&](Term argument) { engine.space.require(path, argument); };
  TermList explained;
  run.attempt([&] {
    if (!law.holds(run, values, explained)) throw Impossible{};
    return engine.terms.unit();
  });
  for (std::size_t index = 0; index < path.facts().calls.size(); ++index) {
    const Call& call = path.facts().calls[index];
    const auto is_it = [&](Term argument) { return path.resolve(argument) == call.argument; };
    if (call.is_recursive() && std::ranges::any_of(explained, is_it)) path.mark_unfolded(index);
  }
}

}  // namespace authcheck::checker::prover
