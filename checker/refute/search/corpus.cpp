#include "checker/refute/search/corpus.h"

#include <algorithm>
#include <array>
#include <bit>

namespace authcheck::checker::refuter {
namespace {

constexpr std::size_t kSlots = 1024;
constexpr std::size_t kRivals = 4;
/// Without it, ever longer runs would all be new.
constexpr std::uint32_t kHighestCount = 15;

std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
  const std::uint64_t x = (a * 0x9e3779b97f4a7c15U) ^ (b + 0x632be59bd9b4e019U);
  return (x ^ (x >> 29U)) * 0xbf58476d1ce4e5b9U >> 7U;
}

/// Each pair of branches in a row, with roughly how often it was taken.
void add_features(const std::vector<std::uint32_t>& branches, std::uint64_t context,
                  std::vector<std::uint64_t>& features) {
  std::array<std::uint32_t, kSlots> counts{};
  std::vector<std::uint64_t> edges;
  std::uint32_t previous = 0;
  for (const std::uint32_t branch : branches) {
    const std::uint64_t edge = mix(previous, branch);
    if (counts[edge % kSlots]++ == 0) edges.push_back(edge);
    previous = branch;
  }
  for (const std::uint64_t edge : edges) {
    const std::uint32_t count = std::min(counts[edge % kSlots], kHighestCount);
    features.push_back(mix(mix(context, edge), count < 4 ? count : 1 + std::bit_width(count)));
  }
}

}  // namespace

bool Corpus::offer(const Trial& trial, const Playback& playback, Stage& stage) {
  const bool forged = trial.back().forged.has_value();
  const bool has_history =
      trial.size() > 1 || std::ranges::count(trial.back().actions, Action::Kind::Rest, &Action::kind) + 1 <
                              std::ssize(trial.back().actions);
  std::vector<std::uint64_t> features;
  for (const Side side : obligations::kSides) {
    if (!stage.subject().has(side)) continue;
    const std::uint64_t outcome = !playback.admitted ? 0 : playback.accepted() ? 1 : 2;
    const std::uint64_t context = mix(mix(static_cast<std::uint64_t>(side), outcome),
                                      forged && side == Side::Verifier && playback.accepted() ? 1 : 0);
    if (side == Side::Ideal && forged && playback.admitted && !playback.accepted()) continue;
    add_features(stage.process(side).trace().branches, context, features);
    features.push_back(mix(context, has_history ? trial.size() : 0));
  }
  stage.charge(features.size() / 2);

  const std::size_t size = weight(trial);
  const bool is_promising = stage.subject().has(Side::Verifier) ? playback.accepted() : playback.admitted;
  std::shared_ptr<Entry> entry;
  bool is_new = false;
  for (const std::uint64_t feature : features) {
    std::shared_ptr<Entry>& holder = lightest_[feature];
    if (holder && holder->weight <= size + size / 16) continue;
    if (!entry) entry = entries_.emplace_back(std::make_shared<Entry>(Entry{trial, size, is_promising}));
    if (holder) --holder->holds;
    is_new = is_new || !holder;
    holder = entry;
    ++entry->holds;
  }
  if (entry) std::erase_if(entries_, [](const auto& kept) { return kept->holds == 0; });
  return is_new;
}

Trial Corpus::pick(Chance& chance) {
  const auto cost = [](const Entry& entry) {
    return (entry.picks + 1) * entry.weight * (entry.promising ? 1 : 8);
  };
  Entry* best = chance.among(entries_).get();
  for (std::size_t i = 1; i < kRivals; ++i) {
    Entry* rival = chance.among(entries_).get();
    if (cost(*rival) < cost(*best)) best = rival;
  }
  ++best->picks;
  return best->trial;
}

}  // namespace authcheck::checker::refuter
