#include "checker/prove/strategy.h"

#include <algorithm>

#include "checker/prove/orbits.h"
#include "checker/prove/round.h"
#include "checker/prove/slice.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr std::int64_t kLawWork = 600'000;
constexpr std::int64_t kLemmaWork = 2'000'000;

}  // namespace

std::vector<bool> Strategy::refute(const Cases& cases, bool about_collisions, Purpose purpose, int depth) {
  Cases open;
  std::vector<std::size_t> owners;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    Facts start = resolved(*engine_, cases[i]);
    std::erase_if(start.calls, is_spent);
    for (Call& call : start.calls) call.generation = 0;
    for (const Facts& facts : unwrap(*engine_, start)) {
      if (inductor_.search().is_plainly_false(facts)) continue;
      open.push_back(facts);
      owners.push_back(i);
    }
  }
  const std::vector<bool> done = Round(*this, std::move(open), about_collisions, purpose, depth).run();
  std::vector<bool> answers(cases.size(), true);
  for (std::size_t i = 0; i < done.size(); ++i) answers[owners[i]] = answers[owners[i]] && done[i];
  return answers;
}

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

void Strategy::learn_about(const Twins& twins) {
  if (!paired_.insert(twins.identity()).second) return;
  for (const Twins& helper : twins.helpers()) learn_about(helper);
  const auto learn = [&](const Conjecture& conjecture) {
    const bool proved =
        tester_.seems_impossible(conjecture.contrary) && within(*engine_, kLawWork, [&] {
          return static_cast<bool>(refute({conjecture.contrary}, true, Purpose::Law, kDeepest)[0]);
        });
    if (proved) remember(conjecture, Inductor::Occasion::AllPremises);
    return proved;
  };
  for (const Conjecture& conjecture : twins.on_lengths()) learn(conjecture);
  for (const Conjecture& conjecture : twins.on_injectivity()) {
    if (learn(conjecture)) return;
  }
}

void Strategy::learn_orbits(const Facts& facts) {
  for (const Clause& count : counts_in(*engine_, facts)) {
    const auto orbit =
        observed_counts_.insert(count.key.id()).second ? orbit_of(tester_, count) : std::nullopt;
    if (!orbit) continue;
    Cases contraries;
    for (const Conjecture& gap : orbit->gaps) contraries.push_back(gap.contrary);
    Agenda agenda(contraries);
    within(*engine_, kLawWork, [&] {
      inductor_.attempt(
          agenda, [&](const Facts&) { return make_clause(engine_->terms, orbit->outside); },
          [](Term) { return true; }, Subgoals::none());
      return true;
    });
    for (std::size_t i = 0; i < contraries.size(); ++i) {
      if (agenda.done[i]) remember(orbit->gaps[i], Inductor::Occasion::AllPremises);
    }
  }
}

void Strategy::remember(const Conjecture& proved, Inductor::Occasion occasion) {
  inductor_.remember(proved.contrary, occasion);
  lemmas_.push_back(proved.statement);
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
      if (counts || !conjecture.counts) groups[functions].push_back(std::move(conjecture));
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
      // One that follows from the others would only be in the way.
      if (proved[i] && !inductor_.search().apply_theorems(contraries[i]).empty())
        remember(conjectures[i], Inductor::Occasion::AllCalls);
    }
  }
  return lemmas_.size() > before;
}

}  // namespace authcheck::checker::prover
