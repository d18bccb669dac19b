#include "checker/prove/backend/prove.h"

#include <algorithm>

#include "checker/prove/backend/explain.h"
#include "checker/prove/backend/format.h"
#include "checker/prove/backend/invariant.h"
#include "checker/prove/backend/rejections.h"

namespace authcheck::checker {

using namespace obligations;
using symbolic::Stuck;

namespace {

constexpr const char* kAdvice = "see docs/backends.md for the kinds of backend that are understood";

/// Takes out the part of a link that a goal could not keep. Returns whether there was one.
bool weaken(Invariant& invariant, const Interpretation& monad, const Attempt& failed) {
  const auto is_open = [&](const CacheLink& link, Side side) {
    return std::ranges::count(failed.open, monad.claim_of(link, side), &OpenGoal::claim) > 0;
  };
  for (auto link = invariant.links.begin(); link != invariant.links.end(); ++link) {
    const bool prover = is_open(*link, Side::Prover);
    const bool verifier = is_open(*link, Side::Verifier);
    if (!prover && !verifier) continue;
    link->prover_within = link->prover_within && !prover;
    link->verifier_within = link->verifier_within && !verifier;
    if (!link->prover_within && !link->verifier_within) invariant.links.erase(link);
    return true;
  }
  return false;
}

}  // namespace

struct BackendProof::Candidate {
  Candidate(World& world, const Sides<Members>& members, const Format& format, const Invariant& invariant)
      : monad(world, members, format, invariant), maker(monad), goals(maker.all()) {}

  [[nodiscard]] bool proved() const { return passed == goals.size(); }

  Interpretation monad;
  BackendGoals maker;
  std::vector<BackendGoal> goals;
  std::vector<Attempt> attempts;  ///< For the first goals.
  std::size_t passed = 0;         ///< How many held before one did not.
};

BackendProof::BackendProof(World& world, Prover& prover) : world_(&world), prover_(&prover) {
  try {
    members_ = import_members(world);
    search();
  } catch (const Stuck& stuck) {
    obstacle_ = stopped(stuck.what(), stuck.place, kAdvice);
  } catch (const symbolic::Exhausted&) {
    obstacle_ = stopped("it has too many paths", {}, kAdvice);
  }
}

BackendProof::~BackendProof() = default;

/// A backend that checks the hash first needs no law about other strings than encodings, so that is tried
/// first.
void BackendProof::search() {
  symbolic::Engine& engine = world_->engine();
  Format format = guess::guess_format(engine, members_);
  const Invariant invariant = guess::guess_invariant(engine, guess::take_samples(engine, members_, format));
  try_format(format, invariant);
  for (int widened = 0; widened < 2 && !best_->proved(); ++widened) {
    if (widened == 1) format.digests = guess::with_any_strings(engine, format.digests);
    if (const auto lenient = guess::with_refusals(engine, members_, best_->monad.purity, format))
      try_format(*lenient, invariant);
  }
}

/// Houdini's method: it starts with all the links, and drops those that are not kept.
void BackendProof::try_format(const Format& format, Invariant invariant) {
  symbolic::Engine& engine = world_->engine();
  const auto& observer =
      candidates_.emplace_back(std::make_unique<Candidate>(*world_, members_, format, invariant));
  const guess::Rejections seen = guess::observe_rejections(observer->monad);
  Layout& verifier = invariant.layouts.verifier;
  // The more rejections the relation has, the more hand-written operations are in it.
  verifier.rejections = guess::widen_to_constructors(engine, seen.results);
  verifier.exceptions = guess::widen_to_constructors(engine, seen.exceptions);
  for (bool narrowed = false;;) {
    const Candidate& tried = attempt(format, invariant);
    if (tried.proved()) return;
    if (weaken(invariant, tried.monad, tried.attempts.back())) continue;
    if (std::exchange(narrowed, true) || tried.goals[tried.passed].member.starts_with("Authenticatable."))
      return;
    verifier.rejections = guess::widen(engine, seen.results);
    verifier.exceptions = guess::widen(engine, seen.exceptions);
  }
}

const Attempt& BackendProof::prove_next(Candidate& candidate) {
  return candidate.attempts.emplace_back(prover_->prove(candidate.goals.at(candidate.attempts.size()).goal));
}

BackendProof::Candidate& BackendProof::attempt(const Format& format, const Invariant& invariant) {
  Candidate& made =
      *candidates_.emplace_back(std::make_unique<Candidate>(*world_, members_, format, invariant));
  while (!made.proved() && prove_next(made).proved) ++made.passed;
  if (best_ == nullptr || made.proved() || made.passed > best_->passed) best_ = &made;
  return made;
}

const Monad* BackendProof::monad() const {
  return best_ != nullptr && best_->proved() ? &best_->monad : nullptr;
}

/// No other goal depends on the form of a digest, except to show that `auth` keeps to it.
const Monad* BackendProof::monad_for_any_digest() {
  if (monad() == nullptr) return nullptr;
  Format format = best_->monad.codec.format();
  format.digests = guess::with_any_strings(world_->engine(), format.digests);
  const Candidate& wider = *candidates_.emplace_back(
      std::make_unique<Candidate>(*world_, members_, format, best_->monad.invariant));
  const auto holds = [&](const BackendGoal& goal) {
    return goal.member != "Authenticatable.auth" || prover_->prove(goal.goal).proved;
  };
  return std::ranges::all_of(wider.goals, holds) ? &wider.monad : nullptr;
}

std::vector<MemberAttempt> BackendProof::attempts() {
  std::vector<MemberAttempt> all;
  if (best_ == nullptr) {
    std::vector<std::string> members{"return", "bind", "auth", "unauth", "run"};
    for (const auto& [combinator, code] : world_->kit(Side::Verifier).evidence)
      members.push_back("Authenticatable." + combinator);
    for (const std::string& member : members) {
      for (const Property property : {Property::Safety, Property::Security, Property::Correctness})
        all.push_back({member, property, {.open = {obstacle_}}});
    }
    return all;
  }
  while (best_->attempts.size() < best_->goals.size()) prove_next(*best_);
  for (std::size_t i = 0; i < best_->goals.size(); ++i) {
    Attempt attempt = best_->attempts[i];
    // The usual advice is about components.
    for (OpenGoal& open : attempt.open) open.advice = kAdvice;
    for (const Property property : best_->goals[i].properties)
      all.push_back({best_->goals[i].member, property, attempt});
  }
  const auto explain = [&](const char* member, Property property, std::vector<std::string> lines) {
    all.push_back({member, property, {.proved = true, .explanation = std::move(lines)}});
  };
  explain("bind", Property::Safety, explain_computations(best_->monad));
  explain("unauth", Property::Correctness, explain_invariant(best_->monad));
  explain("auth", Property::Safety, explain_evidence(best_->monad));
  return all;
}

}  // namespace authcheck::checker
