#include "checker/prove/cases.h"

#include <algorithm>

namespace authcheck::checker::prover {

using namespace symbolic;

std::optional<Cases> cases_after(Engine& engine, const Facts& facts, const std::function<void(Path&)>& step,
                                 std::size_t limit) {
  Cases cases;
  const bool whole = for_each_path(engine, facts, [&](Path& path) {
    bool stuck = false;
    try {
      step(path);
    } catch (const Stuck&) {
      stuck = true;
    }
    path.check();
    cases.push_back(stuck ? resolved(engine, path.facts()) : path.facts());
    return cases.size() <= limit;
  });
  return whole ? std::optional(std::move(cases)) : std::nullopt;
}

TermList awaited(const Facts& facts, std::size_t apart_from) {
  TermList outputs;
  for (std::size_t i = 0; i < facts.calls.size(); ++i) {
    const Call& call = facts.calls[i];
    if (i == apart_from || call.unfolded || call.function > Call::Function::Loop ||
        call.argument[0][0].is(Head::Kind::Native))
      continue;
    TermList own;
    collect_variables(call.result, own);
    std::ranges::copy_if(own, std::back_inserter(outputs),
                         [&](Term v) { return !call.argument.mentions(v); });
  }
  return outputs;
}

std::optional<Cases> Unfolder::best(const Facts& facts, const std::function<Allowance(const Call&)>& allow) {
  std::optional<Cases> fewest;
  for (std::size_t index = 0; index < facts.calls.size() && (!fewest || fewest->size() > 1); ++index) {
    const Call& call = facts.calls[index];
    if (call.unfolded || (!call.is_recursive() && call.function != Call::Function::Operate)) continue;
    const Allowance allowed = allow(call);
    if (allowed.cases == 0) continue;
    TermList pending = awaited(facts, index);
    std::erase_if(pending, [&](Term v) { return !call.argument.mentions(v) || v.is_integer(); });

    std::vector<std::uint32_t> key{static_cast<std::uint32_t>(call.function), call.argument.id(),
                                   call.result.id(), static_cast<std::uint32_t>(pending.size()),
                                   static_cast<std::uint32_t>(facts.differences.size())};
    for (const Constraint& constraint : facts.constraints) {
      if ((constraint.term->variables & call.argument->variables) != 0) key.push_back(constraint.term.id());
    }
    Seen& seen = seen_[key];
    const auto limit = [&] {
      const std::size_t most = seen.preempts && !allowed.may_preempt ? 1 : allowed.cases;
      return fewest ? std::min(most, fewest->size() - 1) : most;
    };
    if (seen.at_least > limit()) continue;
    auto cases = cases_after(
        *engine_, facts, [&](Path& path) { unfold(*engine_, path, index); }, limit());
    seen.at_least = cases ? cases->size() : limit() + 1;
    if (!cases) continue;
    seen.preempts = std::ranges::any_of(pending, [&](Term v) {
      return std::ranges::any_of(*cases, [&](const Facts& after) {
        return static_cast<bool>(after.bindings[static_cast<std::size_t>(v->constant)]);
      });
    });
    if (cases->size() <= limit()) fewest = std::move(cases);
  }
  return fewest;
}

}  // namespace authcheck::checker::prover
