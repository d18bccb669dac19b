// Proves the laws and the lemmas that are guessed, and remembers those that hold.
#include <algorithm>

#include "checker/prove/slice.h"
#include "checker/prove/strategy.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr std::int64_t kLawWork = 600'000;
constexpr std::int64_t kLemmaWork = 2'000'000;

}  // namespace

void Strategy::learn_laws(const Facts& facts) {
  for (Law& law : laws_for(*engine_, facts)) {
    if (!conjectured_.emplace(law.statement, law.parameters).second) continue;
    const bool proved = within(*engine_, kLawWork, [&] {
      Cases cases;
      for (const obligations::OpenCase& open : open_cases(*engine_, goal_of(law))) {
        if (open.stuck ||
            tester_.test(resolved(*engine_, open.facts), Tester::Effort::Glance) == Tester::Outcome::Example)
          return false;
        cases.push_back(open.facts);
      }
      return std::ranges::count(refute(cases, false, Purpose::Law, kDeepest), false) == 0;
    });
    if (!proved) continue;
    lemmas_.push_back(law.statement);
    inductor_.remember(std::move(law));
  }
}

bool Strategy::learn_lemmas(const std::vector<Clause>& settings, bool about_collisions, int depth,
                            bool counts) {
  const std::size_t before = lemmas_.size();
  // The conjectures about the same functions are proved together, since each may need the others.
  std::map<std::string, std::vector<Conjecture>> groups;
  for (const Clause& setting : settings) {
    if (!observed_.insert(setting.key.id()).second) continue;
    const std::string functions = functions_of(*engine_, setting.facts);
    for (Conjecture& conjecture : observe(tester_, setting)) {
      if (counts || conjecture.contrary.constraints.size() == setting.facts.constraints.size())
        groups[functions].push_back(std::move(conjecture));
    }
  }
  for (const auto& [functions, conjectures] : groups) {
    Cases contraries;
    for (const Conjecture& conjecture : conjectures) {
      contraries.push_back(conjecture.contrary);
    }
    std::vector<bool> proved;
    if (!contraries.empty())
      within(*engine_, kLemmaWork,
             [&] { return !(proved = refute(contraries, about_collisions, Purpose::Lemma, depth)).empty(); });
    for (std::size_t i = 0; i < proved.size(); ++i) {
      if (!proved[i]) continue;
      inductor_.remember_in_full(contraries[i]);
      lemmas_.push_back(conjectures[i].statement);
    }
  }
  return lemmas_.size() > before;
}

}  // namespace authcheck::checker::prover
