#include "checker/refute/backend/search.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>
#include <unordered_set>

#include "checker/refute/backend/explain.h"
#include "checker/refute/backend/invent.h"
#include "checker/refute/backend/shrink.h"

namespace authcheck::checker::refuter::backend {
namespace {

struct Budget {
  std::int64_t steps;
  std::int64_t steps_after_a_fault;  ///< In which to find breaches of the other properties.
  std::size_t digests;               ///< Among n digests, two share about 2 log n bits.
  std::int64_t forgeries;            ///< Of n other values, one passes a test of log n bits.
};

constexpr Budget kQuick{.steps = 1'000'000, .steps_after_a_fault = 300'000, .digests = 1000, .forgeries = 0};
constexpr Budget kDeep{
    .steps = 30'000'000, .steps_after_a_fault = 3'000'000, .digests = 200'000, .forgeries = 3000};

/// A trial heavier than this is not worth varying.
constexpr std::size_t kHeaviestParent = 1500;
constexpr std::size_t kNearMisses = 4;

Constants mine(Stage& stage) {
  std::vector<concrete::Value> code;
  for (const Side side : obligations::kSides)
    std::ranges::copy(stage.player(side).code(), std::back_inserter(code));
  return mine_constants(code);
}

/// The pairs of positions whose texts share the longest prefixes, of up to 64 bits.
std::vector<std::pair<std::size_t, std::size_t>> nearest_pairs(const std::vector<std::string>& texts) {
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

class Hunt {
 public:
  Hunt(const core::Program& program, const obligations::Backend& backend, std::set<Property> properties,
       Budget budget, const Listener& listener)
      : backend_(backend),
        wanted_(std::move(properties)),
        budget_(budget),
        listener_(listener),
        stage_(program, backend, types_),
        inventor_(backend.kits.verifier, mine(stage_), types_, stage_) {}

  Search run() {
    try_shapes();
    try_pasts();
    try_values();
    try_near_digests(kQuick.digests);
    try_forgeries();
    try_at_random(budget_.steps / 4);
    if (found_.empty() && budget_.digests > kQuick.digests) try_near_digests(budget_.digests);
    try_at_random(budget_.steps);
    if (const std::optional<Reply>& refusal = stage_.refusal(); refusal && found_.empty()) {
      throw InputError(refusal->place, "outside the supported OCaml: " + refusal->text);
    }
    return {.counterexamples = std::move(found_),
            .extent = fmt::format(
                "{} trials of generic clients, with honest and tampered proofs, over up to {} runs", trials_,
                most_rounds_)};
  }

 private:
  [[nodiscard]] bool over() const { return wanted_.empty() || stage_.work() >= budget_.steps; }

  void attempt(const Trial& trial) {
    if (over()) return;
    listener_.on_pause();
    ++trials_;
    most_rounds_ = std::max(most_rounds_, trial.size());
    const Playback playback = stage_.play(trial);
    if (takes_new_turn() && weight(trial) <= kHeaviestParent) parents_.push_back(trial);
    for (const Breach& breach : playback.breaches) {
      if (wanted_.erase(breach.property) == 0) continue;
      // However early a fault shows, the other properties get a whole quick search.
      const std::int64_t left = std::max(budget_.steps_after_a_fault, kQuick.steps - stage_.work());
      const Trial smallest = shrink(stage_, types_, trial, breach.property);
      found_.push_back(explain(backend_, stage_, types_, smallest, breach.property));
      listener_.on_fault(found_.back());
      budget_.steps = stage_.work() + left;
    }
  }

  /// Whether the last play took two branches in a row as no earlier one did.
  bool takes_new_turn() {
    const std::size_t before = turns_.size();
    for (const Side side : {Side::Prover, Side::Verifier}) {
      std::uint64_t turn = 0;
      for (const std::uint32_t branch : stage_.player(side).branches())
        turns_.insert(turn = turn << 32U | branch);
    }
    return turns_.size() > before;
  }

  Client open_integer(std::size_t number) { return open(types_.integer(static_cast<std::int64_t>(number))); }

  /// Whether one value can pass for the other: in a proof, in a cache, or in a cache that outlives a run.
  void confuse(const Client& a, const Client& b) {
    attempt({{.client = a, .forged = stage_.honest_proof(b)}});
    attempt({{.client = sequence({b, a})}});
    attempt({{.client = b}, {.client = a}});
  }

  /// Every order of up to four openings, and the ways to build a computation at one time and run it at
  /// another.
  void try_shapes() {
    const Client count{.kind = Client::Kind::Count};
    attempt({{.client = {}}});
    for (const std::string_view order :
         {"0",    "01",   "00",   "010",  "001",  "011",  "000",  "012",  "0000", "0101",
          "0110", "0010", "0100", "0011", "0120", "0121", "0102", "0012", "0112", "0123"}) {
      std::vector<Client> parts;
      for (const char digit : order) parts.push_back(open_integer(digit - '0'));
      attempt({{.client = sequence(parts)}});
    }
    confuse(open_integer(0), open_integer(1));
    for (const Client& first : {Client{}, count, open_integer(0)}) {
      for (const Client& second : {count, open_integer(0), open_integer(1)}) {
        const Client both = sequence({first, second});
        const Client unused{.kind = Client::Kind::Unused, .parts = {both}};
        for (const Client& client : {both, sequence({both, second}), sequence({unused, second}),
                                     Client{.kind = Client::Kind::Twice, .parts = {both}},
                                     Client{.kind = Client::Kind::Prepared, .parts = {both, second}}}) {
          attempt({{.client = client}});
        }
      }
    }
  }

  /// What an earlier run can leave behind: one that accepted, rejected or raised, on one side or both.
  void try_pasts() {
    Client client = open_integer(0);
    const Proof honest = stage_.honest_proof(client);
    const Proof wrong = stage_.honest_proof(open_integer(1));
    for (const bool early : {false, true}) {
      client.early = early;
      const Client abandoned = sequence({client, {.kind = Client::Kind::Raise}});
      const std::vector<Round> presents{{.client = client},
                                        {.client = client, .again = true},
                                        {.client = client, .forged = wrong},
                                        {.client = client, .forged = Proof{}},
                                        {.client = open_integer(1)}};
      std::vector<Round> pasts = presents;
      pasts.insert(pasts.end(), {{.client = client, .prover_alone = true},
                                 {.client = client, .forged = honest},
                                 {.client = abandoned},
                                 {.client = abandoned, .forged = honest}});
      for (const Round& past : pasts) {
        for (const Round& present : presents) attempt({past, present});
      }
    }
    for (std::size_t exception = 0; exception < kExceptions.size(); ++exception) {
      const Client abandoned = sequence({client, {.kind = Client::Kind::Raise, .number = exception}});
      attempt({{.client = abandoned}});
      attempt({{.client = abandoned, .forged = honest}});
    }
  }

  /// Each value of the catalogue: alone, cut short, and against any other with the same digest.
  void try_values() {
    constexpr std::size_t kCuts = 4;
    std::map<std::string, Sample> by_digest;
    for (const Sample& value : inventor_.catalogue()) {
      if (over()) return;
      Client client = open(value);
      if (!inner_auths(value).empty()) client.descent = {0};
      attempt({{.client = client}});
      const auto [twin, is_new] = by_digest.emplace(stage_.player(Side::Verifier).fingerprint(value), value);
      if (!is_new) {
        confuse(client, open(twin->second));
        confuse(open(twin->second), client);
      }
      const Proof honest = stage_.honest_proof(client);
      for (std::size_t size = 0; !honest.empty() && size < std::min(honest[0].size(), kCuts); ++size) {
        attempt({{.client = client, .forged = Proof{honest[0].substr(0, size)}}});
      }
    }
  }

  /// Values whose digests agree at one end, for code that looks at only a part of a digest.
  void try_near_digests(std::size_t count) {
    std::vector<std::string> digests;
    while (digests.size() < count && !over()) {
      digests.push_back(stage_.player(Side::Verifier).fingerprint(open_integer(digests.size()).value));
    }
    for (int end = 0; end < 2; ++end) {
      for (const auto& [a, b] : nearest_pairs(digests)) confuse(open_integer(a), open_integer(b));
      for (std::string& digest : digests) std::ranges::reverse(digest);
    }
  }

  /// Many values in the place of one, for code that boils a digest down in any other way.
  void try_forgeries() {
    for (std::int64_t i = 1; i <= budget_.forgeries && !over(); ++i) {
      attempt({{.client = open_integer(0), .forged = stage_.honest_proof(open_integer(i))}});
    }
    for (const std::size_t count : {20, 70})
      attempt({{.client = {.kind = Client::Kind::Sweep, .number = count}}});
  }

  void try_at_random(std::int64_t until) {
    Chance& chance = inventor_.chance();
    while (!over() && (stage_.work() < until || !found_.empty())) {
      attempt(!parents_.empty() && chance.percent(40) ? inventor_.vary(chance.among(parents_))
                                                      : inventor_.trial());
    }
  }

  const obligations::Backend& backend_;
  std::set<Property> wanted_;
  Budget budget_;
  const Listener& listener_;
  Types types_;
  Stage stage_;
  Inventor inventor_;
  std::unordered_set<std::uint64_t> turns_;
  std::vector<Trial> parents_;
  std::vector<Counterexample> found_;
  std::size_t trials_ = 0;
  std::size_t most_rounds_ = 0;
};

}  // namespace
}  // namespace authcheck::checker::refuter::backend

namespace authcheck::checker {

Search refute_backend(const core::Program& program, const obligations::Backend& backend, Effort effort,
                      const std::set<obligations::Property>& properties, const Listener& listener) {
  namespace search = refuter::backend;
  return search::Hunt(program, backend, properties, effort == Effort::Quick ? search::kQuick : search::kDeep,
                      listener)
      .run();
}

}  // namespace authcheck::checker
