#include "checker/refute/refute.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/refute/component/explain.h"
#include "checker/refute/component/hunt.h"
#include "checker/refute/depth.h"
#include "model/base/sha256.h"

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

/// Starts from the longest of some honest proofs.
std::optional<std::string> depth_warning(refuter::Stage& stage) {
  using namespace refuter;
  constexpr std::size_t kLeaves = 4;
  constexpr int kTries = 12;
  const Subject& subject = stage.subject();
  Chance chance(0);
  Generator generator(subject.component, mine_constants(stage.party(Side::Verifier).code()), chance);
  if (!subject.operation.monadic || !generator.can_call(subject.operation)) return std::nullopt;
  Round round;
  Sample proof{.type = &string_list_type()};
  std::size_t longest = 0;
  for (int i = 0; i < kTries; ++i) {
    Trial trial{{{.actions = {{.operation = &subject.operation,
                               .arguments = generator.arguments(subject.operation, kLeaves)}}}}};
    // With no prover, all that is known of a proof is that it holds digests.
    if (!subject.has_prover()) trial.last().forged = Proof{sha256("")};
    const Playback playback = stage.play(trial);
    if (!playback.admitted) continue;
    const Proof items = trial.last().forged.value_or(playback.rounds.back().prover.sent);
    if (const std::size_t size = fmt::formatted_size("{}", fmt::join(items, " ")); size > longest) {
      longest = size;
      round = trial.last();
      proof.parts.clear();
      std::ranges::transform(items, std::back_inserter(proof.parts), string_sample);
    }
  }
  return refuter::depth_warning(subject.program, proof,
                                [&](const Sample& forged, const concrete::Limits& limits) {
                                  Proof items;
                                  for (const Sample& item : forged.parts) items.push_back(item.bytes);
                                  Party& verifier = stage.party(Side::Verifier);
                                  verifier.restart(0);
                                  verifier.set_limits(limits);
                                  const concrete::Outcome outcome = verifier.run(round, items).outcome;
                                  return Descent{outcome, verifier.trace().midway};
                                });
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
  if (const auto warning = effort == Effort::Quick ? depth_warning(stage) : std::nullopt)
    search.warnings = {*warning};
  return search;
}

}  // namespace authcheck::checker
