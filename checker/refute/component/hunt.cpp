#include "checker/refute/component/hunt.h"

#include <algorithm>
#include <array>

#include "checker/refute/component/repair.h"
#include "checker/refute/component/shrink.h"
#include "model/core/inspect.h"

namespace authcheck::checker::refuter {
namespace {

using obligations::kSides;

constexpr std::size_t kEarlyTrials = 2000;
constexpr std::size_t kVariants = 8;
constexpr std::size_t kMostRepairs = 12;
constexpr std::int64_t kUsualRepair = 10'000;
constexpr std::size_t kFirstLeaves = 9;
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

bool Hunt::run(std::int64_t work, const std::function<void()>& pause) {
  if (wanted_.empty() || !generator_.can_call(stage_.subject().operation)) return false;
  while (stage_.work() < work) {
    pause();
    if (tally_.trials > kEarlyTrials && on_large_ < stage_.work() / 10) {
      const std::int64_t before = stage_.work();
      explore(mutator_.fresh(large_size()), 1);
      on_large_ += stage_.work() - before;
    } else if (corpus_.empty() || chance_.percent(tally_.trials < kEarlyTrials ? 50 : 25)) {
      explore(mutator_.fresh(next_size()), kVariants);
    } else {
      explore(corpus_.pick(chance_), kVariants);
    }
    if (settle()) return true;
  }
  return false;
}

/// Small structures come first.
std::size_t Hunt::next_size() {
  const std::size_t reach = std::min(kFirstLeaves, 2 + tally_.trials / 40);
  if (reach == kFirstLeaves && chance_.percent(10)) return kFirstLeaves + chance_.below(kFirstLeaves);
  return 1 + chance_.below(chance_.percent(35) ? std::min<std::size_t>(reach, 4) : reach);
}

/// Just past what a word of bits or a byte can count, or past a constant of the code.
std::size_t Hunt::large_size() {
  constexpr std::array<std::size_t, 4> kOverflows{32, 64, 128, 256};
  return 1 + chance_.below(3) +
         (chance_.percent(50) ? chance_.among(kOverflows) : generator_.odd_size(kMostLeaves));
}

void Hunt::explore(Trial base, std::size_t variants) {
  Playback playback = attempt(base);
  for (std::size_t i = 0; i < variants && !playback.admitted; ++i) {
    if (chance_.percent(50) || !repair(base, playback, {})) mutator_.change_query(base, false);
    playback = attempt(base);
  }
  Material material;
  gather(base, playback, material);
  if (playback.admitted && wanted_.contains(Property::Correctness)) ask_every_position(base);
  if (!playback.admitted || weight(base) > kHeaviestTrial / 20) variants = std::min<std::size_t>(variants, 2);
  for (std::size_t i = 0; i < variants && suspects_.empty(); ++i) pursue(variant(base, material), material);
}

/// A tree that meets `requires` is hard to come by, and a wrong offset may show at only one of its leaves.
void Hunt::ask_every_position(const Trial& base) {
  const std::vector<Sample>& arguments = base.last().actions.front().arguments;
  std::size_t leaves = 0;
  for (const Sample& argument : arguments) leaves = std::max(leaves, count_leaves(argument));
  if (base.last().forged || leaves >= 2 * kFirstLeaves || !swept_.insert(leaves).second) return;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!arguments[i].is(Type::Kind::Int)) continue;
    Trial trial = base;
    for (std::size_t position = 0; position < leaves && suspects_.empty(); ++position) {
      trial.last().actions.front().arguments[i].number = static_cast<std::int64_t>(position);
      if (!attempt(trial).admitted) break;
    }
  }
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
  const bool forgeries_count = wanted_ != std::set{Property::Correctness};
  if (chance_.percent(stateful_ ? 15 : 3)) {
    mutator_.change_history(trial, material);
    return trial;
  }
  if (!reads_proof || (has_prover && (!forgeries_count || chance_.percent(25)))) {
    if (has_prover) trial.last().forged.reset();
    if (chance_.percent(35)) {
      mutator_.change_query(trial, false);
    } else if (chance_.percent(85)) {
      mutator_.change_arguments(trial, chance_.percent(45), material);
    }
    return trial;
  }
  forge(trial, material);
  for (std::size_t changes = chance_.percent(25) ? 0 : 1 + chance_.small(3); changes > 0; --changes) {
    Round& round = chance_.percent(85) ? trial.last() : chance_.among(trial.rounds);
    if (round.forged && chance_.percent(55)) {
      mutator_.tamper(*round.forged, material);
    } else if (chance_.percent(20)) {
      mutator_.change_query(trial, chance_.percent(30));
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
    if (!suspects_.empty()) return;
    if (playback.admitted && !trial.last().forged)
      material.proofs.push_back(playback.rounds.back().prover.sent);
    if (advanced_) patience += 2;
    const bool refused = playback.admitted && !playback.accepted() && trial.last().forged;
    if (refused && chance_.percent(85) && fit_to_root(trial, playback)) continue;
    if (patience-- == 0) return;
    // That the items ran out leaves no test to turn.
    if (refused && chance_.percent(25)) {
      mutator_.extend(*trial.last().forged, material);
    } else if (!repair(trial, playback, material)) {
      return;
    }
  }
}

Freedom Hunt::any_freedom() { return {.arguments = chance_.percent(50), .leaves = chance_.percent(30)}; }

bool Hunt::fit_to_root(Trial& trial, Playback& playback) {
  Repair repair(trial, playback, Side::Verifier, stage_, chance_);
  const bool solved = repair.reach_root(any_freedom()) || repair.reach_root({true, true});
  if (!solved && chance_.percent(60) && repair.regrow(generator_)) return true;
  repair.commit(false);
  return solved;
}

bool Hunt::repair(Trial& trial, Playback& playback, const Material& material) {
  const bool honest = !trial.last().forged;
  // Once a forged proof is accepted, it is as good to make the ideal answer otherwise.
  Side side = chance_.percent(playback.accepted() ? 35 : 5) ? Side::Ideal : Side::Verifier;
  if (honest) side = chance_.among(kSides);
  if (!playback.admitted) side = Side::Ideal;
  const bool may_grind = grinding_ <= stage_.work() / 3;
  const std::int64_t before = stage_.work();

  Repair repair(trial, playback, side, stage_, chance_);
  const bool by_proof = side == Side::Verifier && !honest;
  const bool disturb = by_proof && chance_.percent(playback.accepted() ? 45 : 15);
  const bool changed = (disturb && repair.disturb_field(generator_, material.strings)) ||
                       repair.turn_test(by_proof ? any_freedom() : Freedom{true, true}, may_grind);
  repair.commit(honest && chance_.percent(85));
  grinding_ += std::max<std::int64_t>(stage_.work() - before - kUsualRepair, 0);
  return changed;
}

Playback Hunt::attempt(const Trial& trial) {
  Playback playback = stage_.play(trial);
  count(trial, playback);
  advanced_ = corpus_.offer(trial, playback, stage_);
  for (const Breach& breach : playback.breaches) {
    if (wanted_.contains(breach.property)) suspects_.emplace(breach.property, trial);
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
    tally_.unsupported.emplace(reply.place,
                               "outside the supported OCaml: " + std::string(reply.outcome.cause));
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
    if (step.primitive == core::Primitive::Hash || step.primitive == core::Primitive::Hex)
      hashes.push_back(&step);
  }
  for (std::size_t i = 0; i < std::min(hashes.size(), kMostMaterial); ++i) {
    const Step& step = hashes.size() <= kMostMaterial ? *hashes[i] : *chance_.among(hashes);
    material.strings.emplace_back(step.result.string());
    if (step.primitive == core::Primitive::Hash) material.strings.emplace_back(step.operands[2].string());
  }
  each_argument(trial, [&](const Sample& argument) {
    each_node(argument, [&](const Sample& node) {
      if (node.is(Type::Kind::String) && material.strings.size() < 3 * kMostMaterial)
        material.strings.push_back(node.bytes);
    });
  });
}

bool Hunt::settle() {
  const std::size_t before = found_.size();
  for (const auto& [property, suspect] : suspects_) {
    auto smallest = shrink(suspect, property, stage_, chance_);
    if (!smallest) continue;
    found_.emplace(property, std::move(*smallest));
    wanted_.erase(property);
  }
  suspects_.clear();
  return found_.size() > before;
}

}  // namespace authcheck::checker::refuter
