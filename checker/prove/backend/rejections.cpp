#include "checker/prove/backend/rejections.h"

#include "checker/prove/goals/backend/pattern.h"
#include "checker/prove/goals/backend/state.h"

namespace authcheck::checker::guess {

using namespace symbolic;
using namespace obligations;

Rejections observe_rejections(const Interpretation& monad) {
  Rejections seen;
  Engine& engine = monad.world.engine();
  const Layout& layout = monad.layout(Side::Verifier);
  const auto end_so = [](Run& run, std::span<const Term> given) {
    if (run.truth(given[0])) return given[1];
    throw Raised{given[1], {}};
  };
  const Term ending = engine.define({"ending", layout.arguments.size(), Native::Kind::Effectful, end_so});
  // What `run` lets out is no rejection. It must then be shown not to happen.
  const auto is_handled = [&](Path& path, const Outcome& outcome) {
    const Term function =
        engine.terms.rebuild(ending, {engine.terms.boolean(outcome.returned()), outcome.value});
    const Term computation = fill(engine.terms, layout.wrapper, [&](std::size_t) { return function; });
    Run run(engine, path);
    return run
        .attempt([&] {
          return run.apply(monad.members.verifier.run, {computation, engine.terms.nil()});
        })
        .returned();
  };
  const auto observe = [&](Run& run) {
    Path& path = run.path();
    const Term evidence = monad.codec.evidence(path, Side::Verifier, 0, {});
    const Term digest =
        monad.laws.honest_auth(run, Side::Verifier, evidence, path.fresh(monad.codec.values(0)));
    const Term computation = run.apply(monad.members.verifier.unauth, {evidence, digest});
    State state(monad, run, Side::Verifier);
    state.enter();
    const Outcome outcome = state.run(computation);
    TermList found(layout.slots.size());
    if (outcome.ending == Ending::Failed ||
        (outcome.returned() && match(path, layout.success, outcome.value, found)))
      return;
    if (!is_handled(path, outcome)) return;
    (outcome.returned() ? seen.results : seen.exceptions).push_back(path.expose(outcome.value));
  };
  open_cases(engine, {observe});
  return seen;
}

}  // namespace authcheck::checker::guess
