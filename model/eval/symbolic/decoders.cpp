#include "model/eval/symbolic/decoders.h"

#include "model/eval/symbolic/run.h"

namespace authcheck::symbolic {
namespace {

constexpr std::size_t kFewestWays = 7;
constexpr std::size_t kMostWays = 400;

Term call_on_any_string(Path& path, Term function) {
  Terms& terms = path.terms();
  return terms.tuple({terms.tuple({function, path.fresh(path.shapes().strings(), "text")}), terms.tuple({})});
}

}  // namespace

bool Decoders::has(Term function) {
  if (!enabled || !function.is_ground() || function->has_cell) return false;
  if (const auto known = known_.find(function); known != known_.end()) return known->second;
  const bool answer = examine(function);
  return known_[function] = answer;
}

bool Decoders::examine(Term function) {
  std::size_t ways = 0;
  const auto is_plain = [&](Path& path) {
    Run run(*engine_, path);
    run.unrolling = 0;
    run.on_call = [](Term) {};  // So what it joins is checked as for a ghost.
    try {
      const Term argument = call_on_any_string(path, function);
      const Run::Step step = run.step(argument, Run::Stop::AtTheEnd);
      bool gives_data =
          !step.returns_function && step.result[0]->head.tag != static_cast<int>(Ending::Failed);
      for_each_head(step.result, [&](Head head) { gives_data = gives_data && head.is_data(); });
      // So it fits in memory wherever its text does.
      return gives_data && !run.effects().hashes && ++ways < kMostWays &&
             Held{.values = {argument}}.allows_lengths(path, step.result);
    } catch (const Impossible&) {
      return !run.effects().recurs;
    }
  };
  // One summary is to serve for every string.
  const auto summarize = [&](Path& path) {
    engine_->summaries.of(path, call_on_any_string(path, function));
    return true;
  };
  try {
    return for_each_path(*engine_, {}, is_plain) && ways >= kFewestWays &&
           for_each_path(*engine_, {}, summarize);
  } catch (const Stuck&) {
    return false;
  }
}

}  // namespace authcheck::symbolic
