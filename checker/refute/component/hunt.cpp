#include "checker/refute/component/hunt.h"

#include <algorithm>

#include "checker/refute/component/repair.h"
#include "checker/refute/component/shrink.h"
#include "model/core/inspect.h"

namespace authcheck::checker::refuter {
namespace {

using obligations::kSides;

constexpr std::size_t kVariants = 8;
constexpr std::size_t kMostRepairs = 12;
constexpr std::size_t kUsualLeaves = 9;
constexpr std::size_t kMostLeaves = 300;
constexpr std::size_t kHeaviestTrial = 400'000;
constexpr std::size_t kMostMaterial = 64;

std::vector<Value> all_code(Stage& stage) {
  std::vector<Value> roots;
  for (const Side side : kSides) {
    if (stage.has(side)) std::ranges::copy(stage.party(side).code(), std::back_inserter(roots));
  }
  return roots;
}

/// Whether one run can leave something behind for the next.
bool has_state(Stage& stage) {
  const auto is_pure = [](Value value) {
    return !value.is(Value::Kind::Closure) || !core::sets_field(value.group());
  };
  return !stage.subject().backend.builtin || !concrete::all_reachable(all_code(stage), is_pure);
}

}  // namespace

Hunt::Hunt(Stage& stage, std::set<Property> wanted, std::uint64_t seed)
    : stage_(stage),
      wanted_(std::move(wanted)),
      chance_(seed),
      generator_(stage.subject().component, mine_constants(all_code(stage)), chance_),
      mutator_(stage, generator_, chance_),
      stateful_(has_state(stage)) {
  if (!stage.subject().has_prover()) wanted_.erase(Property::Correctness);
  wanted_.erase(Property::Linking);
}

void Hunt::run(std::int64_t work, std::int64_t work_after_find) {
  if (!generator_.can_call(stage_.subject().operation)) return;
  while (found_.size() < wanted_.size() &&
         stage_.work() < (found_.empty() ? work : std::min(work, work_after_find))) {
    const bool anew = corpus_.empty() || chance_.percent(tally_.trials < 2000 ? 50 : 25);
    explore(anew ? mutator_.fresh(next_size()) : corpus_.pick(chance_));
    settle();
  }
}

/// Small structures come first. Large ones are rare, for each costs as much as many small ones.
std::size_t Hunt::next_size() {
  const std::size_t reach = std::min(kUsualLeaves, 2 + tally_.trials / 40);
  const std::size_t roll = chance_.below(100);
  if (reach < kUsualLeaves || roll < 90)
    return 1 + chance_.below(chance_.percent(40) ? std::min<std::size_t>(reach, 4) : reach);
  if (roll < 98) return kUsualLeaves + chance_.below(kUsualLeaves);
  return 1 + chance_.below(3) + generator_.odd_size(kMostLeaves);
}

void Hunt::explore(Trial base) {
  Material material;
  const Playback playback = attempt(base);
  gather(base, playback, material);
  const std::size_t variants = weight(base) > kHeaviestTrial / 20 ? 2 : kVariants;
  for (std::size_t i = 0; i < variants && suspects_.empty(); ++i) pursue(variant(base, material), material);
}

void Hunt::forge(Trial& trial, const Material& material) {
  Round& round = trial.last();
  if (round.forged) return;
  round.forged = material.proofs.empty() ? Proof{} : material.proofs.front();
  if (round.actions.back().kind != Action::Kind::Rest || round.actions.size() == 1) return;
  const std::size_t following = round.actions.back().arguments[0].parts.size();
  round.forged->resize(round.forged->size() - std::min(following, round.forged->size()));
  round.actions.pop_back();
}

Trial Hunt::variant(const Trial& base, const Material& material) {
  Trial trial = base;
  const bool has_prover = stage_.subject().has_prover();
  const bool reads_proof = std::ranges::any_of(base.last().actions, &Action::monadic);
  const bool forgeries_count =
      wanted_.size() - found_.size() >
      (wanted_.contains(Property::Correctness) && !found_.contains(Property::Correctness) ? 1U : 0U);
  if (chance_.percent(stateful_ ? 15 : 3)) {
    mutator_.change_history(trial, material);
    return trial;
  }
  if (!reads_proof || (has_prover && (!forgeries_count || chance_.percent(25)))) {
    if (has_prover) trial.last().forged.reset();
    if (chance_.percent(85)) mutator_.change_arguments(trial, chance_.percent(55), material);
    return trial;
  }
  forge(trial, material);
  for (std::size_t changes = chance_.percent(25) ? 0 : 1 + chance_.small(3); changes > 0; --changes) {
    Round& round = chance_.percent(85) ? trial.last() : chance_.among(trial.rounds);
    if (round.forged && chance_.percent(55)) {
      mutator_.tamper(*round.forged, material);
    } else {
      mutator_.change_arguments(trial, chance_.percent(70), material);
    }
  }
  return trial;
}

/// Plays a trial, and repairs it a few times; more often while that leads somewhere new.
void Hunt::pursue(Trial trial, Material& material) {
  std::size_t patience = chance_.below(4);
  for (std::size_t i = 0; i < kMostRepairs && weight(trial) < kHeaviestTrial; ++i) {
    Playback playback = attempt(trial);
    if (playback.admitted && !trial.last().forged)
      material.proofs.push_back(playback.rounds.back().prover.sent);
    if (advanced_) patience += 2;
    if (patience-- == 0 || !suspects_.empty() || !repair(trial, playback, material)) return;
  }
}

Freedom Hunt::any_freedom() { return {.arguments = chance_.percent(60), .leaves = chance_.percent(35)}; }

bool Hunt::repair(Trial& trial, Playback& playback, const Material& material) {
  const bool honest = !trial.last().forged;
  Side side = honest ? chance_.among(kSides) : chance_.percent(92) ? Side::Verifier : Side::Ideal;
  if (!playback.admitted) side = Side::Ideal;
  const bool rejected = playback.admitted && !playback.accepted();
  const bool may_grind = grinding_ <= stage_.work() / 3;
  const std::int64_t before = stage_.work();

  Repair repair(trial, playback, side, stage_, chance_);
  const bool by_proof = side == Side::Verifier && !honest;
  const Freedom freedom = by_proof ? any_freedom() : Freedom{true, true};
  const bool changed = (by_proof && rejected && chance_.percent(60) && repair.reach_root(freedom)) ||
                       (by_proof && chance_.percent(rejected ? 15 : 45) &&
                        repair.disturb_field(generator_, material.strings)) ||
                       repair.turn_test(freedom, may_grind);
  repair.commit(honest && chance_.percent(85));
  grinding_ += std::max<std::int64_t>(stage_.work() - before - 2000, 0);
  return changed;
}

Playback Hunt::attempt(const Trial& trial) {
  Playback playback = stage_.play(trial);
  count(trial, playback);
  advanced_ = corpus_.offer(trial, playback, stage_);
  for (const Breach& breach : playback.breaches) {
    if (wanted_.contains(breach.property) && !found_.contains(breach.property))
      suspects_.emplace(breach.property, trial);
  }
  return playback;
}

void Hunt::count(const Trial& trial, const Playback& playback) {
  ++tally_.trials;
  if (!playback.admitted) return;
  ++tally_.admitted;
  if (trial.last().forged) ++tally_.forged;
  if (playback.accepted()) ++tally_.accepted;
  each_argument(trial, [&](const Sample& argument) {
    tally_.most_leaves = std::max(tally_.most_leaves, count_leaves(argument));
  });
  bool stopped = false;
  for (const Side side : kSides) {
    const Reply& reply = playback.rounds.back()[side];
    stopped = stopped || reply.kind == Reply::Kind::Stopped;
    if (reply.kind != Reply::Kind::Unsupported || tally_.unsupported) continue;
    tally_.unsupported.emplace(reply.place, std::string(reply.outcome.cause));
  }
  if (stopped) ++tally_.stopped;
}

void Hunt::gather(const Trial& trial, const Playback& playback, Material& material) {
  if (!playback.admitted) return;
  material.results = playback.expected;
  material.proofs.push_back(trial.last().forged.value_or(playback.rounds.back().prover.sent));
  material.strings = material.proofs.back();
  std::vector<const Step*> hashes;
  for (const Step& step : stage_.party(Side::Verifier).trace().steps) {
    if (step.primitive == core::Primitive::Sha256 || step.primitive == core::Primitive::Hex)
      hashes.push_back(&step);
  }
  for (std::size_t i = 0; i < std::min(hashes.size(), kMostMaterial); ++i) {
    const Step& step = hashes.size() <= kMostMaterial ? *hashes[i] : *chance_.among(hashes);
    material.strings.emplace_back(step.result.string());
    if (step.primitive == core::Primitive::Sha256) material.strings.emplace_back(step.operands[0].string());
  }
  each_argument(trial, [&](const Sample& argument) {
    each_node(argument, [&](const Sample& node) {
      if (node.is(Type::Kind::String) && material.strings.size() < 3 * kMostMaterial)
        material.strings.push_back(node.bytes);
    });
  });
}

void Hunt::settle() {
  for (const auto& [property, suspect] : suspects_) {
    if (auto smallest = shrink(suspect, property, stage_, chance_))
      found_.emplace(property, std::move(*smallest));
  }
  suspects_.clear();
}

}  // namespace authcheck::checker::refuter
