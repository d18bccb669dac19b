#include "checker/refute/refute.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/refute/component/explain.h"
#include "checker/refute/component/hunt.h"

namespace authcheck::checker {
namespace {

/// In steps, of which some 20 million take a second.
std::int64_t budget(Effort effort, const refuter::Hunt& hunt) {
  constexpr std::int64_t kQuick = 500'000;
  constexpr std::int64_t kBrief = 8'000'000;
  constexpr std::int64_t kDeep = 120'000'000;
  // Forgeries are what is hard to find, and what a user who has seen one fault would still want to know.
  // A crash or a refused honest proof shows within a short search, as a rule.
  constexpr std::int64_t kFurtherForSecurity = 25'000'000;
  constexpr std::int64_t kFurther = 600'000;
  if (effort == Effort::Quick || (effort == Effort::Brief && !hunt.found().empty())) return kQuick;
  if (effort == Effort::Brief) return kBrief;
  if (effort == Effort::Deep && hunt.found().empty()) return kDeep;
  return hunt.open().contains(obligations::Property::Security) ? kFurtherForSecurity : kFurther;
}

std::string extent_of(const refuter::Tally& tally) {
  const std::string size = tally.most_leaves > 1 ? fmt::format(" of up to {} leaves", tally.most_leaves) : "";
  std::string text =
      fmt::format("{} inputs{}, {} of them with forged proofs", tally.admitted, size, tally.forged);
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
              const std::set<obligations::Property>& properties, Effort effort, const Listener& listener) {
  const refuter::Subject subject{program, backend, component, operation};
  refuter::Stage stage(subject);
  refuter::Hunt hunt(stage, properties, static_cast<std::uint64_t>(effort));
  Search search;
  std::set<obligations::Property> explained;
  while (hunt.run(budget(effort, hunt), listener.on_pause)) {
    for (const auto& [property, trial] : hunt.found()) {
      if (!explained.insert(property).second) continue;
      auto found = refuter::explain(trial, property, stage);
      if (!found) continue;
      listener.on_fault(*found);
      search.counterexamples.push_back(std::move(*found));
    }
  }
  std::ranges::sort(search.counterexamples, {}, &Counterexample::property);
  search.extent = extent_of(hunt.tally());
  if (!search.counterexamples.empty()) return search;
  if (hunt.tally().unsupported) throw InputError(*hunt.tally().unsupported);
  if (effort == Effort::Deep) search.warnings = warnings_on(hunt.tally(), operation);
  return search;
}

}  // namespace authcheck::checker
