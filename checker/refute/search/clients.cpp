#include "checker/refute/search/clients.h"

#include <algorithm>
#include <bit>
#include <map>

#include "checker/refute/inputs/invent.h"

namespace authcheck::checker::refuter {
namespace {

// Among n digests, two share about 2 log n bits.
constexpr std::size_t kFewDigests = 1000;
constexpr std::size_t kManyDigests = 200'000;
constexpr std::int64_t kLargestCapacity = 5000;

/// The pairs of positions whose texts share the longest prefixes, of up to 64 bits.
std::vector<std::pair<std::size_t, std::size_t>> nearest_pairs(const std::vector<std::string>& texts) {
  constexpr std::size_t kNearMisses = 4;
  std::vector<std::pair<std::uint64_t, std::size_t>> prefixes;
  for (const std::string& text : texts) {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < sizeof(bits); ++i)
      bits = bits << 8U | (i < text.size() ? static_cast<unsigned char>(text[i]) : 0U);
    prefixes.emplace_back(bits, prefixes.size());
  }
  std::ranges::sort(prefixes);
  std::multimap<int, std::pair<std::size_t, std::size_t>> best;
  for (std::size_t i = 1; i < prefixes.size(); ++i) {
    const int shared = std::countl_zero(prefixes[i - 1].first ^ prefixes[i].first);
    if (best.size() == kNearMisses && shared <= best.begin()->first) continue;
    best.emplace(shared, std::pair(prefixes[i - 1].second, prefixes[i].second));
    if (best.size() > kNearMisses) best.erase(best.begin());
  }
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (const auto& [shared, pair] : best) pairs.push_back(pair);
  return pairs;
}

class ClientSearch {
 public:
  explicit ClientSearch(Campaign& campaign)
      : campaign_(campaign), stage_(campaign.stage()), inventor_(stage_, campaign.chance()) {}

  void run(bool is_deep) {
    try_shapes();
    try_pasts();
    try_values();
    try_near_digests(kFewDigests);
    try_capacities(is_deep ? kLargestCapacity : 100);
    if (is_deep) {
      try_forgeries();
      try_at_random(campaign_.budget() / 4);
      try_near_digests(kManyDigests);
    }
    try_at_random(campaign_.budget());
  }

 private:
  void attempt(const Trial& trial) {
    if (campaign_.over()) return;
    campaign_.attempt(trial);
    campaign_.settle();
  }

  Action open_integer(std::size_t number) {
    return open(stage_.subject().types.integer(static_cast<std::int64_t>(number)));
  }

  /// Whether one value can pass for the other: in a proof, in a cache, or in a cache that outlives a run.
  void confuse(const Action& a, const Action& b) {
    attempt({{.actions = {a}, .forged = stage_.honest_proof(b)}});
    attempt({{.actions = {sequence({b, a})}}});
    attempt({{.actions = {b}}, {.actions = {a}}});
  }

  /// Every order of up to four openings, and the ways to build a computation at one time and run it at
  /// another.
  void try_shapes() {
    const Action count{.kind = Action::Kind::Count};
    attempt({{.actions = {{}}}});
    for (const std::string_view order :
         {"0",    "01",   "00",   "010",  "001",  "011",  "000",  "012",  "0000", "0101",
          "0110", "0010", "0100", "0011", "0120", "0121", "0102", "0012", "0112", "0123"}) {
      std::vector<Action> parts;
      for (const char digit : order) parts.push_back(open_integer(digit - '0'));
      attempt({{.actions = {sequence(parts)}}});
    }
    confuse(open_integer(0), open_integer(1));
    for (const Action& first : {Action{}, count, open_integer(0)}) {
      for (const Action& second : {count, open_integer(0), open_integer(1)}) {
        const Action both = sequence({first, second});
        const Action unused{.kind = Action::Kind::Unused, .parts = {both}};
        for (const Action& client : {both, sequence({both, second}), sequence({unused, second}),
                                     Action{.kind = Action::Kind::Twice, .parts = {both}},
                                     Action{.kind = Action::Kind::Prepared, .parts = {both, second}}}) {
          attempt({{.actions = {client}}});
        }
      }
    }
  }

  /// What an earlier run can leave behind: one that accepted, rejected or raised, on one side or both.
  void try_pasts() {
    Action client = open_integer(0);
    const Sample honest = stage_.honest_proof(client);
    const Sample wrong = stage_.honest_proof(open_integer(1));
    for (const bool early : {false, true}) {
      client.early = early;
      const Action abandoned = sequence({client, {.kind = Action::Kind::Raise}});
      const std::vector<Round> presents{{.actions = {client}},
                                        {.actions = {client}, .again = true},
                                        {.actions = {client}, .forged = wrong},
                                        {.actions = {client}, .forged = stage_.subject().empty_proof()},
                                        {.actions = {open_integer(1)}}};
      std::vector<Round> pasts = presents;
      pasts.insert(pasts.end(), {{.actions = {client}, .prover_alone = true},
                                 {.actions = {client}, .forged = honest},
                                 {.actions = {abandoned}},
                                 {.actions = {abandoned}, .forged = honest}});
      for (const Round& past : pasts) {
        for (const Round& present : presents) attempt({past, present});
      }
    }
    for (std::size_t exception = 0; exception < kExceptions.size(); ++exception) {
      const Action abandoned = sequence({client, {.kind = Action::Kind::Raise, .number = exception}});
      attempt({{.actions = {abandoned}}});
      attempt({{.actions = {abandoned}, .forged = honest}});
    }
  }

  /// Each value of the catalogue: alone, cut short, and against any other with the same digest.
  void try_values() {
    constexpr std::size_t kCuts = 4;
    std::map<std::string, Sample> by_digest;
    for (const Sample& value : inventor_.catalogue()) {
      if (campaign_.over()) return;
      Action client = open(value);
      if (!inner_auths(value).empty()) client.descent = {0};
      attempt({{.actions = {client}}});
      if (!client.descent.empty()) {
        // One `auth` opened twice, with a child opened in between, for sides that keep marks in children.
        Action shallow = open(value);
        Action deep = client;
        shallow.early = deep.early = true;
        attempt({{.actions = {sequence({deep, shallow})}}});
      }
      const auto [twin, is_new] = by_digest.emplace(stage_.fingerprint(value), value);
      if (!is_new) {
        confuse(client, open(twin->second));
        confuse(open(twin->second), client);
      }
      const Sample honest = stage_.honest_proof(client);
      for (std::size_t size = 0; stage_.subject().has_items() && !honest.parts.empty() &&
                                 size < std::min(honest.parts[0].bytes.size(), kCuts);
           ++size) {
        const Sample cut{.type = honest.type,
                         .parts = {string_sample(honest.parts[0].bytes.substr(0, size))}};
        attempt({{.actions = {client}, .forged = cut}});
      }
    }
  }

  /// Values whose digests agree at one end, for code that looks at only a part of a digest.
  void try_near_digests(std::size_t count) {
    std::vector<std::string> digests;
    while (digests.size() < count && !campaign_.over()) {
      digests.push_back(stage_.fingerprint(open_integer(digests.size()).value()));
    }
    for (int end = 0; end < 2; ++end) {
      for (const auto& [a, b] : nearest_pairs(digests)) confuse(open_integer(a), open_integer(b));
      for (std::string& digest : digests) std::ranges::reverse(digest);
    }
  }

  /// Fills what may be a cache of a size that the code names, and asks for the old, the recent and the new.
  void try_capacities(std::int64_t largest) {
    std::vector<std::int64_t> capacities{20, 70};
    std::ranges::copy(inventor_.constants().integers, std::back_inserter(capacities));
    for (const std::int64_t capacity : capacities) {
      for (std::int64_t count = capacity; capacity > 2 && capacity <= largest && count <= capacity + 2;
           ++count) {
        const auto size = static_cast<std::size_t>(count);
        attempt({{.actions = {sequence({{.kind = Action::Kind::Sweep, .number = size},
                                        open_integer(size - 2),
                                        open_integer(size - 1),
                                        open_integer(0),
                                        open_integer(1),
                                        open_integer(size)})}}});
      }
    }
  }

  /// Many values in the place of one, for code that boils a digest down in any other way.
  void try_forgeries() {
    // Of n other values, one passes a test of log n bits.
    constexpr std::size_t kForgeries = 3000;
    for (std::size_t i = 1; i <= kForgeries && !campaign_.over(); ++i)
      attempt({{.actions = {open_integer(0)}, .forged = stage_.honest_proof(open_integer(i))}});
  }

  void try_at_random(std::int64_t until) {
    Chance& chance = campaign_.chance();
    while (!campaign_.over() && stage_.work() < until)
      attempt(chance.percent(40) ? inventor_.vary(campaign_.corpus().pick(chance)) : inventor_.trial());
  }

  Campaign& campaign_;
  Stage& stage_;
  Inventor inventor_;
};

}  // namespace

void try_clients(Campaign& campaign, Effort effort) { ClientSearch(campaign).run(effort != Effort::Quick); }

}  // namespace authcheck::checker::refuter
