#include "checker/refute/search/campaign.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/refute/judge/record.h"
#include "checker/refute/search/depth.h"
#include "checker/refute/search/shrink.h"
#include "checker/refute/show/explain.h"

namespace authcheck::checker::refuter {
namespace {

// In steps, of which 20 to 100 million take a second.
constexpr std::int64_t kQuickSteps = 500'000;
constexpr std::int64_t kBriefSteps = 8'000'000;
constexpr std::int64_t kDeepSteps = 120'000'000;
constexpr std::int64_t kFurtherSteps = 25'000'000;
constexpr std::int64_t kQuickStepsOnBackend = 1'000'000;
constexpr std::int64_t kDeepStepsOnBackend = 30'000'000;
constexpr std::size_t kFewTrials = 3000;

}  // namespace

Campaign::Campaign(const Subject& subject, std::set<Property> wanted, Effort effort, const Listener& listener)
    : subject_(subject),
      wanted_(std::move(wanted)),
      effort_(effort),
      listener_(listener),
      stage_(subject),
      chance_(static_cast<std::uint64_t>(effort)) {
  if (!subject.has(Side::Prover)) wanted_.erase(Property::Correctness);
}

std::int64_t Campaign::budget() const {
  if (subject_.is(Subject::Kind::Backend))
    return effort_ == Effort::Quick ? kQuickStepsOnBackend : kDeepStepsOnBackend;
  if (effort_ == Effort::Quick) return kQuickSteps;
  if (effort_ == Effort::Brief) return found_.empty() ? kBriefSteps : kQuickSteps;
  // A tree of height 256 is costly to try.
  if (effort_ == Effort::Deep && found_.empty())
    return tally_.trials < kFewTrials ? 4 * kDeepSteps : kDeepSteps;
  // Forgeries are what is hard to find, and what a user who has seen one fault would still want to know.
  // A crash or a refused honest proof of an operation shows within a short search, as a rule.
  return wanted_.contains(Property::Security) || !subject_.has_monad() ? kFurtherSteps : kQuickSteps;
}

bool Campaign::over() { return wanted_.empty() || stage_.work() >= budget(); }

Playback Campaign::attempt(const Trial& trial) {
  const bool is_short = tally_.has_short_run || !subject_.backend.max_length || stage_.is_short(trial);
  Playback playback = stage_.play(trial);
  tally_.has_short_run = tally_.has_short_run || (is_short && playback.admitted);
  count(trial, playback);
  advanced_ = corpus_.offer(trial, playback, stage_);
  for (const Breach& breach : playback.breaches) {
    if (wanted_.contains(breach.property)) suspects_.emplace(breach.property, trial);
  }
  return playback;
}

void Campaign::count(const Trial& trial, const Playback& playback) {
  ++tally_.trials;
  if (!playback.admitted) return;
  ++tally_.admitted;
  if (trial.back().forged) ++tally_.forged;
  if (playback.accepted()) ++tally_.accepted;
  tally_.most_rounds = std::max(tally_.most_rounds, trial.size());
  each_argument(trial, [&](const Sample& argument) {
    tally_.most_leaves = std::max(tally_.most_leaves, count_leaves(argument));
  });
  bool stopped = false;
  for (const Side side : obligations::kSides) {
    const Reply& reply = playback.rounds.back()[side];
    stopped = stopped || reply.is(Reply::Kind::Stopped);
    if (reply.is(Reply::Kind::Unsupported) && !unsupported_)
      unsupported_.emplace(reply.place, "outside the supported OCaml: " + reply.text);
  }
  if (stopped) ++tally_.stopped;
}

void Campaign::settle() {
  for (const auto& [property, suspect] : std::exchange(suspects_, {})) {
    const std::optional<Trial> smallest = shrink(suspect, property, stage_, chance_);
    if (smallest) report(*smallest, property);
  }
  listener_.on_pause();
}

// It has a stage of its own, so that a trial which breaches nothing changes nothing in the search.
void Campaign::recall(Property property, const std::string& text) {
  const std::optional<Trial> trial = wanted_.contains(property) ? read_trial(text, subject_) : std::nullopt;
  if (trial && Stage(subject_).play(*trial).breach_of(property) != nullptr) report(*trial, property);
}

void Campaign::report(const Trial& trial, Property property) {
  wanted_.erase(property);
  listener_.on_input(property, write_trial(trial, subject_));
  listener_.on_fault(found_.emplace_back(explain(trial, property, stage_)));
}

std::string Campaign::extent() const {
  if (subject_.is(Subject::Kind::Backend)) {
    return fmt::format("{} trials of generic clients, with honest and tampered proofs, over up to {} runs",
                       tally_.trials, tally_.most_rounds);
  }
  std::string text = fmt::format("{} inputs", tally_.admitted);
  if (tally_.most_leaves > 1) text += fmt::format(" of up to {} leaves", tally_.most_leaves);
  if (subject_.has(Side::Verifier)) text += fmt::format(", {} of them with forged proofs", tally_.forged);
  if (tally_.stopped > 0) text += fmt::format("; {} runs were cut short", tally_.stopped);
  return text;
}

std::vector<std::string> Campaign::warnings() {
  const bool is_recall = effort_ == Effort::Recall;
  if (!found_.empty() || (tally_.trials == 0 && !is_recall) || subject_.operation == nullptr) return {};
  if (tally_.admitted > 0 && !tally_.has_short_run)
    return {"no honest run that was tried keeps to `max_length`, so this may say nothing"};
  if (const auto warning = effort_ == Effort::Quick || is_recall ? depth_warning(stage_) : std::nullopt)
    return {*warning};
  if (effort_ != Effort::Deep) return {};
  const std::string& name = subject_.has_monad() ? subject_.operation->name : subject_.component.name;
  if (tally_.admitted == 0)
    return {fmt::format("`requires` of `{}` is false for all the {} inputs that were tried", name,
                        tally_.trials)};
  if (tally_.accepted > 0 || !subject_.has(Side::Verifier)) return {};
  return {fmt::format("the verifier of `{}` accepted none of the {} proofs that were tried", name,
                      tally_.admitted)};
}

Search Campaign::result() && {
  if (found_.empty() && unsupported_) throw InputError(*unsupported_);
  std::ranges::sort(found_, {}, &Counterexample::property);
  std::vector<std::string> said = warnings();
  return {std::move(found_), extent(), std::move(said)};
}

}  // namespace authcheck::checker::refuter
