#include "checker/refute/search/hunt.h"

#include <algorithm>
#include <array>

#include "checker/refute/inputs/mutate.h"
#include "checker/refute/solve/repair.h"
#include "model/core/inspect.h"

namespace authcheck::checker::refuter {
namespace {

constexpr std::size_t kEarlyTrials = 2000;
constexpr std::int64_t kEarlyWork = 60'000'000;
constexpr std::size_t kVariants = 8;
constexpr std::size_t kMostRepairs = 12;
constexpr std::int64_t kUsualRepair = 10'000;
constexpr std::size_t kFirstLeaves = 9;
constexpr std::size_t kMostLeaves = 300;
constexpr std::size_t kHeaviestTrial = 400'000;
constexpr std::size_t kMostMaterial = 64;

/// Whether one run can leave something behind for the next.
bool has_state(Stage& stage) {
  if (!stage.subject().has_monad())
    return !concrete::all_reachable(stage.code(), [](Value value) { return !value.is_mutable(); });
  const auto is_pure = [](Value value) {
    return !value.is(Value::Kind::Closure) || !core::sets_field(value.group());
  };
  return !stage.subject().backend.builtin || !concrete::all_reachable(stage.code(), is_pure);
}

/// No change looks out for the width of a library's digest.
void restore_widths(Trial& trial) {
  for (const std::vector<Sample*>& nodes : {all_nodes(trial), forged_nodes(trial)}) {
    for (Sample* node : nodes) {
      if (node->type->width != 0) node->bytes.resize(node->type->width, 'a');
    }
  }
}

class Hunt {
 public:
  explicit Hunt(Campaign& campaign)
      : campaign_(campaign),
        stage_(campaign.stage()),
        subject_(stage_.subject()),
        chance_(campaign.chance()),
        generator_(subject_, mine_constants(stage_.code()), chance_),
        mutator_(stage_, generator_, chance_),
        history_(has_state(stage_)      ? 15
                 : subject_.has_monad() ? 3
                                        : 0) {}

  void run() {
    for (std::int64_t on_large = 0; generator_.can_call(*subject_.operation) && !campaign_.over();) {
      const std::int64_t before = stage_.work();
      const bool is_early = campaign_.trials() < kEarlyTrials && before < kEarlyWork;
      if (!is_early && on_large < before / 10) {
        explore(mutator_.fresh(large_size()), 1);
        on_large += stage_.work() - before;
      } else if (campaign_.corpus().empty() || chance_.percent(is_early ? 50 : 25)) {
        explore(mutator_.fresh(next_size()), kVariants);
      } else {
        explore(campaign_.corpus().pick(chance_), kVariants);
      }
      campaign_.settle();
    }
  }

 private:
  Playback attempt(Trial& trial) {
    if (!subject_.has_monad()) restore_widths(trial);
    return campaign_.attempt(trial);
  }

  /// Small structures come first.
  std::size_t next_size() {
    const std::size_t reach = std::min(kFirstLeaves, 2 + campaign_.trials() / 40);
    if (reach == kFirstLeaves && chance_.percent(10)) return kFirstLeaves + chance_.below(kFirstLeaves);
    return 1 + chance_.below(chance_.percent(35) ? std::min<std::size_t>(reach, 4) : reach);
  }

  /// At or just past what a word of bits or a byte can count, or a size that a constant of the code suggests.
  std::size_t large_size() {
    constexpr std::array<std::size_t, 4> kOverflows{32, 64, 128, 256};
    const std::size_t size =
        chance_.percent(40) ? chance_.among(kOverflows) : generator_.odd_size(kMostLeaves);
    return std::max<std::size_t>(size + chance_.below(4), 1);
  }

  /// A forger starts from an honest proof, and a scheme has one only for a true claim.
  [[nodiscard]] bool is_void(const Trial& trial, const Playback& playback) const {
    return !playback.admitted || (subject_.scheme != nullptr && !trial.back().forged &&
                                  playback.ends(Side::Ideal, Reply::Kind::Rejected));
  }

  void explore(Trial base, std::size_t variants) {
    Playback playback = attempt(base);
    for (std::size_t i = 0; i < variants && is_void(base, playback); ++i) {
      if (chance_.percent(playback.admitted ? 80 : 50) || !repair(base, playback, {}))
        mutator_.change_query(base, false);
      playback = attempt(base);
    }
    Material material;
    gather(base, playback, material);
    if (playback.admitted && campaign_.wanted().contains(Property::Correctness)) ask_every_position(base);
    if (playback.accepted() && subject_.scheme != nullptr && !base.back().forged) ask_nearby(base, material);
    if (!playback.admitted || weight(base) > kHeaviestTrial / 20)
      variants = std::min<std::size_t>(variants, 2);
    for (std::size_t i = 0; i < variants && !campaign_.has_suspect(); ++i)
      pursue(variant(base, material), material);
  }

  /// A tree that meets `requires` is hard to come by, and a wrong offset may show at only one of its leaves.
  void ask_every_position(const Trial& base) {
    const std::vector<Sample>& arguments = base.back().actions.front().arguments;
    std::size_t leaves = 0;
    for (const Sample& argument : arguments) leaves = std::max(leaves, count_leaves(argument));
    if (base.back().forged || leaves >= 2 * kFirstLeaves || !swept_.insert(leaves).second) return;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (!arguments[i].is(Type::Kind::Int)) continue;
      Trial trial = base;
      for (std::size_t position = 0; position < leaves && !campaign_.has_suspect(); ++position) {
        trial.back().actions.front().arguments[i].number = static_cast<std::int64_t>(position);
        if (!attempt(trial).admitted) break;
      }
    }
  }

  /// For the proofs of other queries under the same root.
  void ask_nearby(Trial trial, Material& material) {
    for (int i = 0; i < 2; ++i) {
      mutator_.change_query(trial, false);
      keep_proof(trial, attempt(trial), material);
    }
  }

  Trial variant(const Trial& base, const Material& material) {
    Trial trial = base;
    const std::set<Property>& wanted = campaign_.wanted();
    if (chance_.percent(history_)) {
      mutator_.change_history(trial, material);
      return trial;
    }
    if (subject_.equivocation != nullptr && chance_.percent(wanted.contains(Property::Binding) ? 35 : 5))
      mutator_.equivocate(trial, material);
    const bool has_prover = subject_.can_be_honest(trial.back());
    const bool reads_proof = std::ranges::any_of(base.back().actions, &Action::monadic);
    if (!reads_proof || (has_prover && (wanted == std::set{Property::Correctness} || chance_.percent(25)))) {
      if (has_prover) trial.back().forged.reset();
      if (chance_.percent(35)) {
        mutator_.change_query(trial, false);
      } else if (chance_.percent(85)) {
        mutator_.change_arguments(trial, chance_.percent(45), material);
      }
      return trial;
    }
    mutator_.forge(trial.back(), material);
    for (std::size_t changes = chance_.percent(25) ? 0 : 1 + chance_.small(3); changes > 0; --changes) {
      Round& round = chance_.percent(85) ? trial.back() : chance_.among(trial);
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
  void pursue(Trial trial, Material& material) {
    std::size_t patience = chance_.below(4);
    for (std::size_t i = 0; i < kMostRepairs && weight(trial) < kHeaviestTrial; ++i) {
      Playback playback = attempt(trial);
      if (campaign_.has_suspect()) return;
      if (!trial.back().forged) keep_proof(trial, playback, material);
      if (campaign_.advanced()) patience += 2;
      const bool refused = playback.admitted && !playback.accepted() && trial.back().forged;
      if (refused && chance_.percent(85) && fit_to_root(trial, playback)) continue;
      if (patience-- == 0) return;
      // That the items ran out leaves no test to turn.
      if (refused && chance_.percent(25)) {
        mutator_.extend(*trial.back().forged, material);
      } else if (!repair(trial, playback, material)) {
        return;
      }
    }
  }

  Freedom any_freedom() { return {.arguments = chance_.percent(50), .leaves = chance_.percent(30)}; }

  bool fit_to_root(Trial& trial, Playback& playback) {
    Repair repair(trial, playback, Side::Verifier, stage_, chance_);
    const bool solved = repair.reach_root(any_freedom()) || repair.reach_root({true, true});
    if (!solved && chance_.percent(60) && repair.regrow(generator_)) return true;
    repair.commit(false);
    return solved;
  }

  bool repair(Trial& trial, Playback& playback, const Material& material) {
    const bool honest = !trial.back().forged;
    // Once a forged proof is accepted, it is as good to make the ideal answer otherwise.
    Side side = chance_.percent(playback.accepted() ? 35 : 5) ? Side::Ideal : Side::Verifier;
    if (honest) side = chance_.among(obligations::kSides);
    if (!playback.admitted || playback.ends(side, Reply::Kind::Absent)) side = Side::Ideal;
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

  static void keep_proof(const Trial& trial, const Playback& playback, Material& material) {
    if (!playback.admitted) return;
    const Sides<Reply>& replies = playback.rounds.back();
    const std::optional<Sample>& proof = trial.back().forged ? trial.back().forged : replies.prover.sent;
    if (proof) material.proofs.push_back(*proof);
    if (playback.accepted() && replies.verifier.root)
      material.openings.push_back(
          {*replies.verifier.root, trial.back().actions[0].arguments[1], proof.value()});
  }

  void gather(const Trial& trial, const Playback& playback, Material& material) {
    if (!playback.admitted) return;
    for (const std::optional<Sample>& result : playback.rounds.back().ideal.results) {
      if (result && is_whole(*result)) material.results.push_back(*result);
    }
    keep_proof(trial, playback, material);
    const auto add_string = [&](const Sample& node) {
      if (node.is(Type::Kind::String) && material.strings.size() < 4 * kMostMaterial)
        material.strings.push_back(node.bytes);
    };
    std::vector<const Step*> hashes;
    for (const Step& step :
         stage_.process(subject_.has(Side::Verifier) ? Side::Verifier : Side::Ideal).trace().steps) {
      if (step.primitive == core::Primitive::Hash || step.primitive == core::Primitive::Hex)
        hashes.push_back(&step);
    }
    for (std::size_t i = 0; i < std::min(hashes.size(), kMostMaterial); ++i) {
      const Step& step = hashes.size() <= kMostMaterial ? *hashes[i] : *chance_.among(hashes);
      material.strings.emplace_back(step.result.string());
      if (step.primitive == core::Primitive::Hash) material.strings.emplace_back(step.operands[2].string());
    }
    for (const Sample& proof : material.proofs) each_node(proof, add_string);
    each_argument(trial, [&](const Sample& argument) { each_node(argument, add_string); });
  }

  Campaign& campaign_;
  Stage& stage_;
  const Subject& subject_;
  Chance& chance_;
  Generator generator_;
  Mutator mutator_;
  std::size_t history_;          ///< How many of a hundred variants get a past.
  std::int64_t grinding_ = 0;    ///< The work spent on trying hashes, which gets only a share.
  std::set<std::size_t> swept_;  ///< The counts of leaves at which every position has been asked for.
};

}  // namespace

void hunt(Campaign& campaign) { Hunt(campaign).run(); }

}  // namespace authcheck::checker::refuter
