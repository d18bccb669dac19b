// Where a round looks for lemmas.
#include <algorithm>

#include "checker/prove/bundles.h"
#include "checker/prove/driver.h"
#include "checker/prove/postconditions.h"
#include "checker/prove/round.h"
#include "checker/prove/slice.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr int kMaxPieces = 5;
constexpr std::int64_t kPostconditionWork = 900'000;
constexpr std::size_t kMaxWrongGuesses = 2;

/// A call more is of no use to an induction, and nor is an input that has become the length of a result.
bool is_simpler(const Facts& after, const Facts& before) {
  const auto is_open = [](const Call& call) { return call.is_recursive() && !call.unfolded; };
  TermList given;
  for (const Call& call : before.calls) collect_variables(call.argument, given);
  const auto has_become_length = [&](Term variable) {
    const Term value = after.bindings[static_cast<std::size_t>(variable->constant)];
    return value && value.is(Term::Kind::Length) &&
           std::ranges::none_of(before.calls, [&](const Call& call) { return gives(call, variable); });
  };
  return std::ranges::count_if(after.calls, is_open) <= std::ranges::count_if(before.calls, is_open) &&
         std::ranges::none_of(given, has_become_length);
}

}  // namespace

/// Lemmas about plain data, such as an encoder and its decoder, take calls out of the way of an induction.
void Strategy::Round::learn_beforehand() {
  std::vector<Clause> settings;
  for (const Facts& facts : depth_ == 0 && !about_collisions_ ? agenda_.left() : Cases{}) {
    std::ranges::move(round_trips(engine_, essential(facts)), std::back_inserter(settings));
  }
  if (strategy_.learn_lemmas(settings, false, depth_ + 1, false)) simplify();
  const std::size_t before = strategy_.lemmas_.size();
  for (const Facts& facts : agenda_.left()) strategy_.learn_laws(sliced(facts));
  if (strategy_.lemmas_.size() > before) simplify();
}

/// Lemmas that the calls of a case suggest, whatever is said of their results.
void Strategy::Round::learn_from_calls() {
  const std::size_t before = strategy_.lemmas_.size();
  for (const Facts& facts : agenda_.left()) {
    for (const Twins& twins : Twins::among(engine_, facts)) strategy_.learn_about(twins);
    strategy_.learn_orbits(facts);
    const auto counts = [&](const Call& call) { return computes_integer(engine_, facts, call); };
    if (!about_collisions_) strategy_.learn_lemmas(bundles_of(engine_, facts, counts), false, depth_ + 1);
  }
  if (strategy_.lemmas_.size() > before) simplify();
}

void Strategy::Round::learn_postconditions() {
  std::set<std::string> failed;
  for (std::size_t i = 0; i < agenda_.cases.size() && failed.size() < kMaxWrongGuesses; ++i) {
    if (agenda_.done[i]) continue;
    const Facts open = sliced(agenda_.cases[i]);
    const std::string functions = functions_of(engine_, open);
    if (failed.contains(functions)) continue;
    // The wider claims may settle more cases, but they would be in the way of later inductions.
    const Cases claims = learn_postcondition(open);
    for (const Facts& claim : claims) strategy_.inductor_.remember(claim);
    if (!claims.empty()) simplify();
    strategy_.inductor_.forget_last_theorems(claims.size());
    if (!agenda_.done[i]) failed.insert(functions);
  }
}

/// If it proves one, it returns the impossible facts from which that follows.
Cases Strategy::Round::learn_postcondition(const Facts& open) {
  Cases wider;
  const bool proved = within(engine_, kPostconditionWork, [&] {
    const std::optional<Postcondition> guess = postcondition_of(tester_, open);
    if (!guess) return false;
    const Facts& contrary = guess->conjecture.contrary;
    const std::vector<Instance> claims = claims_against(
        tester_, contrary, widened(toward_the_root(engine_, guess->setting, about_collisions_)));
    for (const Instance& claim : claims) wider.push_back(claim.clause.facts);
    Round round(strategy_, wider, about_collisions_, Purpose::Lemma, depth_ + 1);
    round.attempt(Help::None, [&](const Facts& facts) { return make_clause(engine_.terms, facts); });
    if (!round.agenda_.left().empty() || !would_exclude(engine_, claims, contrary)) return false;
    strategy_.remember(guess->conjecture, Inductor::Occasion::AllCalls);
    return true;
  });
  return proved ? wider : Cases{};
}

/// A step may fail for a reason that lies wholly in the functions which it has called on.
bool Strategy::Round::learn_about_helpers(const Clause& goal, Facts open) {
  std::erase_if(open.calls, [&](const Call& call) { return is_users(call) && calls_same(goal, call); });
  const auto walks = [&](const Call& call) { return !call.unfolded && looks_at_honest(open, call); };
  if (depth_ > 0 || std::ranges::none_of(open.calls, walks)) return false;
  for (Call& call : open.calls) call.generation = 0;
  open = sliced(open);
  return strategy_.observed_.insert(make_clause(engine_.terms, open).clause.key.id()).second &&
         tester_.seems_impossible(open) && !learn_postcondition(open).empty();
}

/// A part of the case that is impossible by itself settles it, and is the cheapest to find.
bool Strategy::Round::learn_about(const Facts& open) {
  std::vector<Clause> settings;
  for (Facts& part : parts_of(engine_.terms, open)) {
    if (tester_.seems_impossible(part) &&
        strategy_.learn_lemmas({make_clause(engine_.terms, part).clause}, about_collisions_, depth_ + 1))
      return true;
    part.differences.clear();
    settings.push_back(make_clause(engine_.terms, part).clause);
  }
  return strategy_.learn_lemmas(settings, about_collisions_, depth_ + 1);
}

/// For a chain of functions, each of which has a lemma of its own, and no induction for them all.
void Strategy::Round::learn_piecemeal() {
  for (int lesson = 0; lesson < kMaxPieces; ++lesson) {
    bool learnt = false;
    for (const Facts& facts : agenda_.left()) learnt = learn_about(facts) || learnt;
    if (!learnt) return;
    simplify();
  }
}

/// Applies what is proved to the cases that are left.
void Strategy::Round::simplify() {
  for (std::size_t i = 0; i < agenda_.cases.size(); ++i) {
    if (agenda_.done[i]) continue;
    Cases after = strategy_.inductor_.search().apply_theorems(agenda_.cases[i]);
    agenda_.done[i] = std::ranges::all_of(
        after, [&](const Facts& facts) { return strategy_.inductor_.search().is_plainly_false(facts); });
    if (after.size() == 1 && is_simpler(after[0], agenda_.cases[i])) agenda_.cases[i] = std::move(after[0]);
  }
}

}  // namespace authcheck::checker::prover
