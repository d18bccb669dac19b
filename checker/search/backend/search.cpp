#include "checker/search/backend/search.h"

#include "model/base/override.h"

namespace authcheck::checker::search {

using obligations::Goal;

std::optional<std::vector<Instance>> BackendSearch::prove(const Goal& goal) try {
  const Ghosts::Search search = [&](const Goal& helped) {
    const auto found = cases_.prove(helped);
    return found ? found : by_lemmas(helped);
  };
  return ghosts_.prove(goal, cases_.context, search, search);
} catch (const Exhausted&) {
  return std::nullopt;
}

/// By the user's, and else by those of the general search, if a recursion stands in the way.
std::optional<std::vector<Instance>> BackendSearch::by_lemmas(const Goal& goal) {
  constexpr std::int64_t kSteps = 400'000;
  if (read_hints && !hints_) hints_.emplace(prover_, read_hints());
  if (auto hinted = hints_ ? hints_->prove(goal) : std::nullopt) return hinted;
  if (!cases_.has_met_recursion) return std::nullopt;
  Context& context = prover_.context();
  if (hints_) {
    Cases helped(context);
    helped.hinted = prover_.hinted;
    if (auto found = helped.prove(goal)) return found;
  }
  const Override limit(context.interrupted, std::function<bool()>([&, end = context.steps + kSteps] {
                         return context.steps > end;
                       }));
  return prover_.prove(goal);
}

OpenGoal BackendSearch::open() const {
  if (!cases_.open) return stopped("the search is too long");
  const Place& place = cases_.open->place;
  return {.claim = cases_.open->claim,
          .location = place.source != nullptr ? locate(place) : Location{},
          .advice = "state what it needs as an `invariant` of the backend, or as hints"};
}

void BackendSearch::report_hints(Attempt& attempt) const {
  if (hints_) hints_->report(attempt);
}

}  // namespace authcheck::checker::search
