// Unfolding: what a `Call` fact means, one step deep.
#include "model/eval/symbolic/primitives/primitives.h"
#include "model/eval/symbolic/run.h"

namespace authcheck::symbolic {

bool can_unfold(const Call& call) {
  if (call.unfolded) return false;
  if (call.function == Call::Function::Element) return Path::can_look_up(call.argument[0], call.argument[1]);
  return call.is_recursive() || call.function == Call::Function::Equal ||
         (call.function == Call::Function::Operate && operand_to_split(call.argument));
}

void unfold(Engine& engine, Path& path, std::size_t call) {
  const Call fact = path.facts().calls[call];
  path.mark_unfolded(call);
  Run run(engine, path);
  run.stamp = fact;
  ++run.stamp.generation;
  switch (fact.function) {
    case Call::Function::Apply:
    case Call::Function::Build: {
      const Term function = fact.argument[0][0];
      if (function.is(Head::Kind::Native) && engine.native(function).kind == Native::Kind::Uninterpreted)
        return;
      return path.unify(fact.result, run.step(fact.argument, Run::Stop::AtTheEnd).result);
    }
    case Call::Function::Loop: return engine.loops.unfold_first(path, run.stamp);
    case Call::Function::Reach: return engine.loops.unfold_last(path, run.stamp);
    case Call::Function::Equal:
      return path.unify(fact.result, path.terms().boolean(path.equal(fact.argument[0], fact.argument[1])));
    case Call::Function::Element: {
      const Term found = path.element(fact.argument[0], fact.argument[1]);
      if (!found) throw Impossible{};
      return path.unify(fact.result, found);
    }
    case Call::Function::Operate: {
      const Outcome outcome = run.attempt([&] { return operate_by_cases(run, fact.argument); });
      if (outcome.returned()) path.unify(fact.result, outcome.value);
      return;
    }
    default: return;
  }
}

}  // namespace authcheck::symbolic
