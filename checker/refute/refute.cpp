#include "checker/refute/refute.h"

#include <fmt/format.h>

#include "checker/refute/component/explain.h"
#include "checker/refute/component/hunt.h"

namespace authcheck::checker {
namespace {

struct Budget {
  std::int64_t work;
  std::int64_t work_after_find;  ///< One fault often breaks other properties too, in ways less easy to find.
};

constexpr Budget budget_of(Effort effort) {
  constexpr std::int64_t kQuick = 400'000;
  constexpr std::int64_t kFurther = 6'000'000;
  constexpr std::int64_t kDeep = 40'000'000;
  if (effort == Effort::Quick) return {kQuick, kQuick};
  return {effort == Effort::Deep ? kDeep : kFurther, kFurther};
}

std::string extent_of(const refuter::Tally& tally) {
  std::string text = fmt::format("{} inputs of up to {} leaves, {} of them with forged proofs",
                                 tally.admitted, tally.most_leaves, tally.forged);
  if (tally.stopped > 0) text += fmt::format("; {} runs were cut short", tally.stopped);
  return text;
}

std::vector<std::string> warnings_on(const refuter::Tally& tally, const obligations::Operation& operation) {
  if (tally.trials == 0) return {};
  if (tally.admitted == 0) {
    return {fmt::format("`requires` of `{}` is false for all the {} inputs that were tried", operation.name,
                        tally.trials)};
  }
  if (tally.accepted == 0) {
    return {fmt::format("the verifier of `{}` accepted none of the {} proofs that were tried", operation.name,
                        tally.admitted)};
  }
  return {};
}

}  // namespace

Search refute(const core::Program& program, const obligations::Backend& backend,
              const obligations::Component& component, const obligations::Operation& operation,
              const std::set<obligations::Property>& properties, Effort effort) {
  const refuter::Subject subject{program, backend, component, operation};
  refuter::Stage stage(subject);
  refuter::Hunt hunt(stage, properties, static_cast<std::uint64_t>(effort));
  hunt.run(budget_of(effort).work, budget_of(effort).work_after_find);

  Search search{.extent = extent_of(hunt.tally())};
  for (const auto& [property, trial] : hunt.found()) {
    if (auto found = refuter::explain(trial, property, stage))
      search.counterexamples.push_back(std::move(*found));
  }
  if (!search.counterexamples.empty()) return search;
  if (hunt.tally().unsupported) throw InputError(*hunt.tally().unsupported);
  if (effort == Effort::Deep) search.warnings = warnings_on(hunt.tally(), operation);
  return search;
}

}  // namespace authcheck::checker
