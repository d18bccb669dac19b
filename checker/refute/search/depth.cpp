#include "checker/refute/search/depth.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "checker/refute/inputs/mutate.h"
#include "model/base/sha256.h"
#include "model/core/inspect.h"

namespace authcheck::checker::refuter {
namespace {

/// A short try sorts out most proofs. The long one is past any fixed height, such as a sparse tree's 256.
constexpr concrete::Limits kShortTry{.fuel = 20'000, .depth = 64};
constexpr concrete::Limits kLongTry{.fuel = 20'000'000, .depth = 3000, .memory = std::size_t{256} << 20U};
constexpr std::size_t kMostPumps = 24;
constexpr std::size_t kMostLongTries = 2;

/// Makes the proof with one part repeated so many times.
using Pump = std::function<Sample(std::size_t times)>;

template <class Sequence>
Sequence repeated(const Sequence& whole, std::size_t begin, std::size_t size, std::size_t times) {
  Sequence longer(whole.begin(), whole.begin() + begin);
  while (times-- > 0) longer.insert(longer.end(), whole.begin() + begin, whole.begin() + begin + size);
  longer.insert(longer.end(), whole.begin() + begin, whole.end());
  return longer;
}

/// Those of the node itself: items of a list, a tag or a digest of a string, or a constructor around its
/// like.
std::vector<Pump> own_pumps(const Sample& node) {
  std::vector<Pump> pumps;
  const auto repeat = [&](auto Sample::*sequence, std::size_t begin, std::size_t size) {
    if (begin + size > (node.*sequence).size()) return;
    pumps.emplace_back([&node, sequence, begin, size](std::size_t times) {
      Sample longer = node;
      longer.*sequence = repeated(node.*sequence, begin, size, times);
      return longer;
    });
  };
  for (const std::size_t begin : {0, 1}) {
    for (const std::size_t size : {1, 2, 3}) {
      if (node.is(Type::Kind::List)) repeat(&Sample::parts, begin, size);
    }
    for (const std::size_t size : {1, 32, 33}) repeat(&Sample::bytes, begin, size);
  }
  for (std::size_t i = 0; i < node.parts.size(); ++i) {
    if (node.parts[i].type != node.type) continue;
    pumps.emplace_back([&node, i](std::size_t times) {
      Sample inner = node;
      while (times-- > 0) {
        Sample outer = node;
        outer.parts[i] = std::move(inner);
        inner = std::move(outer);
      }
      return inner;
    });
  }
  return pumps;
}

/// The outermost first.
std::vector<Pump> pumps_of(const Sample& node) {
  std::vector<Pump> pumps = own_pumps(node);
  for (std::size_t i = 0; i < node.parts.size() && pumps.size() < kMostPumps; ++i) {
    for (Pump& inner : pumps_of(node.parts[i])) {
      pumps.emplace_back([&node, i, inner = std::move(inner)](std::size_t times) {
        Sample whole = node;
        whole.parts[i] = inner(times);
        return whole;
      });
    }
  }
  pumps.resize(std::min(pumps.size(), kMostPumps));
  return pumps;
}

/// Many models of the library recurse where OCaml's own code loops. These take stack in OCaml 4.13 too.
bool takes_stack(const core::Program& program, const Place& place) {
  if (!place.source->builtin) return true;
  constexpr std::array kDeep{"map",         "mapi",   "map2",    "fold_right",
                             "fold_right2", "concat", "combine", "split"};
  bool found = false;
  const auto look_at = [&](const core::Group& group) {
    const core::Function& function = group.functions[0];
    found = found || (function.place.source == place.source && function.place.begin <= place.begin &&
                      place.end <= function.place.end && std::ranges::count(kDeep, function.name) > 0);
  };
  core::walk(*program.units[0].body, [&](const core::Expr& expr) {
    if (const auto* lambda = std::get_if<core::Lambda>(&expr.node)) look_at(*lambda->group);
    if (const auto* recursive = std::get_if<core::LetRec>(&expr.node)) look_at(*recursive->group);
  });
  return found;
}

/// A round with small arguments, whose proof is the longest of some honest ones.
std::optional<Round> round_with_proof(Stage& stage) {
  constexpr std::size_t kLeaves = 4;
  constexpr int kTries = 12;
  const Subject& subject = stage.subject();
  Chance chance(0);
  Generator generator(subject, mine_constants(stage.code()), chance);
  if (!subject.operation->monadic || !generator.can_call(*subject.operation)) return std::nullopt;
  std::optional<Round> longest;
  for (int i = 0; i < kTries; ++i) {
    Trial trial = Mutator(stage, generator, chance).fresh(kLeaves);
    Round& round = trial[0];
    round.actions.resize(1);
    // With no prover, all that is known of a proof is that it holds digests.
    if (round.forged && subject.has_items()) round.forged->parts = {string_sample(sha256(""))};
    const Playback playback = stage.play(trial);
    if (playback.admitted && !round.forged) round.forged = playback.rounds[0].prover.sent;
    // A typed proof is easy to make up, where the one at hand has little to repeat.
    if (!subject.has_monad() && round.forged && count_nodes(*round.forged) <= 2)
      round.forged = generator.sample(subject.proof_type(round), kLeaves, {});
    const auto size = [](const Round& one) {
      return std::pair(count_nodes(*one.forged), weight({{.forged = one.forged}}));
    };
    if (playback.admitted && round.forged && (!longest || size(round) > size(*longest))) longest = round;
  }
  return longest;
}

}  // namespace

std::optional<std::string> depth_warning(Stage& stage) {
  const std::optional<Round> round = round_with_proof(stage);
  if (!round) return std::nullopt;
  const auto overflow = [&](const Pump& pump, const concrete::Limits& limits) -> std::optional<Place> {
    const Reply reply = stage.strain({{round->actions, pump(limits.depth)}}, limits);
    const Place midway = stage.process(Side::Verifier).trace().midway;
    if (midway.source == nullptr || !takes_stack(stage.subject().program, midway)) return std::nullopt;
    return midway.source->builtin ? reply.place : midway;
  };
  std::size_t long_tries = 0;
  for (const Pump& pump : pumps_of(round->forged.value())) {
    if (!overflow(pump, kShortTry)) continue;
    if (const std::optional<Place> place = overflow(pump, kLongTry)) {
      return fmt::format(
          "a proof decides how deep the verifier's stack grows: a forged one nests {} calls at {}. Limit the "
          "proof's size first, or recurse in tail position",
          kLongTry.depth, to_string(locate(*place)));
    }
    if (++long_tries == kMostLongTries) break;
  }
  return std::nullopt;
}

}  // namespace authcheck::checker::refuter
