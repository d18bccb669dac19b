#include "checker/search/explain/vacuity.h"

#include <fmt/format.h>

#include "checker/search/induction/relations.h"
#include "checker/search/shapes/laws.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::Goal;

namespace {

/// Whether each way to finish the open calls, in so many unfoldings, is seen to be impossible.
bool has_no_example(Path& path, int unfoldings) {
  const auto& calls = path.calls();
  std::optional<std::size_t> oldest;
  for (std::size_t i = 0; i < calls.size(); ++i) {
    const bool is_open =
        calls[i].is_open && calls[i].ends && path.context().function(calls[i].function()).value;
    if (is_open && (!oldest || calls[i].generation < calls[*oldest].generation)) oldest = i;
  }
  if (!oldest) return refute_by_bits(path);
  return unfoldings == 0 ||
         path.assume(
             path.theory().boolean(true), [&] { return has_no_example(path, unfoldings - 1); },
             [&] { path.unfold(*oldest); });
}

/// It has a context of its own, so that no proof depends on it.
bool has_small_example(const Goal& goal, Kernel& kernel) try {
  constexpr std::int64_t kSteps = 300'000;
  constexpr int kMostUnfoldings = 64;
  Context context(goal.formula().theory(), kernel);
  context.set_limit(kSteps);
  Lattice lattice(context.theory);
  ShapeLaws laws(context, lattice);
  for (int unfoldings = 2; unfoldings <= kMostUnfoldings; unfoldings *= 2) {
    Path path(context);
    path.advise = [&](Term question) { return laws.advise(path, question); };
    if (!path.assume(
            !goal.formula(), [&] { return has_no_example(path, unfoldings); },
            [&] { path.push_assumptions(); }))
      return true;
  }
  return false;
} catch (const Exhausted&) {
  return false;
} catch (const Malformed&) {
  return false;
}

Goal no_run_passes(const Goal& goal, std::size_t steps) {
  Theory& theory = goal.formula().theory();
  Goal never(theory);
  for (const Goal::Step& step : std::span(goal.steps()).first(steps)) never.assume(step.formula);
  never.claim(theory.boolean(false), "no run comes here");
  return never;
}

}  // namespace

bool has_small_examples(const Goal& goal, Kernel& kernel) {
  return std::ranges::all_of(goal.premises(), [&](const auto& premise) {
    return has_small_example(no_run_passes(goal, premise.first), kernel);
  });
}

void check_premises(const Goal& goal, Kernel& kernel, const std::function<bool(const Goal&)>& proves,
                    Attempt& attempt) {
  for (const auto& [steps, place] : goal.premises()) {
    const Goal never = no_run_passes(goal, steps);
    if (has_small_example(never, kernel)) continue;
    if (place.source == nullptr)
      return void(
          attempt.warnings.emplace_back("the verifier accepts no small proof, so this may say nothing"));
    const std::string text = place.source->text.substr(0, place.source->text.find_last_not_of(" \n") + 1);
    if (!proves(never)) {
      attempt.warnings.push_back(fmt::format("no small arguments meet `{}`, so this may say nothing", text));
      continue;
    }
    attempt.proved = false;
    attempt.open = {stopped(fmt::format("`{}` is false for all arguments, so nothing was checked", text),
                            place, "weaken the condition")};
    return;
  }
}

}  // namespace authcheck::checker::search
