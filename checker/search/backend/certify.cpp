#include "checker/search/backend/certify.h"

#include "checker/search/backend/cases.h"
#include "checker/search/backend/layouts.h"

namespace authcheck::checker::search {

using namespace logic;
using namespace obligations;

namespace {

/// Gives the goal at which it stops, or null. The solver is asked only once each goal has its instances.
const BackendGoals::Entry* attempt(BackendOutcome& outcome, Theory& theory, const Solver& solver,
                                   Kernel& kernel, Ghosts& ghosts, const Ghosts::Search& hinted) {
  Cases cases(theory, kernel);
  const Ghosts::Search search = [&](const Goal& goal) {
    const auto found = cases.prove(goal);
    return found || !hinted ? found : hinted(goal);
  };
  std::vector<std::vector<Instance>> instances;
  for (const BackendGoals::Entry& entry : outcome.goals->all()) {
    auto found = ghosts.prove(entry.goal, cases.context, search, search);
    if (!found) return outcome.obstacle = entry.member + ": " + cases.open, &entry;
    instances.push_back(std::move(*found));
  }
  std::vector<Proved> proofs;
  outcome.costs.clear();
  for (const BackendGoals::Entry& entry : outcome.goals->all()) {
    const std::pair before(solver.queries(), solver.time());
    const std::optional<Proved> proved = kernel.prove(entry.goal, instances[proofs.size()]);
    outcome.costs.emplace_back(solver.queries() - before.first, solver.time() - before.second);
    outcome.obstacle =
        proved ? "" : entry.member + ": the solver does not confirm that " + entry.goal.steps().back().claim;
    if (!proved) return &entry;
    proofs.push_back(*proved);
  }
  outcome.proofs = std::move(proofs);
  outcome.instances = std::move(instances);
  return nullptr;
}

/// Changes the one part of the guess that may be why the goal has failed. Answers false if there is none.
bool mend(Guess& guess, const BackendGoals::Entry& failed, const FormatGuess& format, const Terms& joints) {
  const bool is_joint = failed.properties == std::vector{Property::Correctness};
  if (failed.member == std::string(kEvidence) + "auth" ||
      (guess.format.untyped && failed.member.starts_with(kEvidence)))
    return std::exchange(guess.format.digests, format.exact_digests) != format.exact_digests;
  if (failed.member.starts_with(kEvidence)) return false;
  if (failed.member == "unauth" && !is_joint && !guess.format.refusals) {
    guess.format.refusals = format.refusals;
    // An exception that is no rejection has to be out of the reader's reach.
    std::erase_if(*guess.format.refusals, [&](Term one) {
      return one->symbol == kRaised && std::ranges::count(guess.exceptions, one[0][0][0]->number) == 0;
    });
    return !guess.format.refusals->empty();
  }
  const auto next = std::ranges::find(joints, guess.joint) + 1;
  return (is_joint || failed.member == "run") && next != joints.end() && (guess.joint = *next, true);
}

/// `try_guess` gives the goal at which the outcome's guess fails, or null.
template <class Try>
BackendOutcome guess_until(World& world, const Backend& backend, const Try& try_guess) {
  BackendOutcome outcome;
  try {
    Ghosts& ghosts = *(outcome.ghosts = std::make_unique<Ghosts>(world.theory()));
    const FormatGuess format = guess_format(world, backend);
    auto [guess, joints] = guess_layouts(world, backend, format, ghosts);
    const BackendGoals::Entry* failed = nullptr;
    std::pair<std::ptrdiff_t, std::string> furthest(-1, "");
    do {
      outcome.goals = std::make_unique<BackendGoals>(world, backend, guess);
      failed = try_guess(outcome);
      const auto& all = outcome.goals->all();
      const auto passed =
          std::ranges::find_if(all, [&](const auto& one) { return &one == failed; }) - all.begin();
      if (failed != nullptr) outcome.mends.push_back(static_cast<std::size_t>(passed));
      if (passed > furthest.first) furthest = {passed, outcome.obstacle};
    } while (failed != nullptr && mend(guess, *failed, format, joints));
    outcome.obstacle = furthest.second;
  } catch (const NoGuess& cause) {
    outcome.obstacle = cause.what();
  } catch (const Malformed& cause) {
    outcome.obstacle = cause.what();
  } catch (const Exhausted&) {
    outcome.obstacle = "the search is too long";
  }
  return outcome;
}

}  // namespace

BackendOutcome certify_backend(World& world, const Backend& backend, const Solver& solver, Kernel& kernel,
                               const Ghosts::Search& hinted) {
  return guess_until(world, backend, [&](BackendOutcome& outcome) {
    return attempt(outcome, world.theory(), solver, kernel, *outcome.ghosts, hinted);
  });
}

BackendOutcome repeat_guess(World& world, const Backend& backend, const std::vector<std::size_t>& mends) {
  return guess_until(world, backend, [&](const BackendOutcome& outcome) {
    const std::size_t turn = outcome.mends.size();
    const auto& all = outcome.goals->all();
    return turn < mends.size() && mends[turn] < all.size() ? &all[mends[turn]] : nullptr;
  });
}

}  // namespace authcheck::checker::search
