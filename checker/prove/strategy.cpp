#include "checker/prove/strategy.h"

#include <algorithm>

#include "checker/prove/bundles.h"
#include "checker/prove/postconditions.h"
#include "checker/prove/slice.h"
#include "checker/prove/widen.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr int kMaxPieces = 5;
constexpr std::int64_t kPostconditionWork = 900'000;
constexpr std::size_t kMaxWrongGuesses = 2;

bool calls_same(const Clause& clause, const Call& call) {
  return std::ranges::any_of(clause.facts.calls, [&](const Call& own) {
    return own.is_recursive() && code_of(own).group == code_of(call).group;
  });
}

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

/// The work on one set of cases.
class Strategy::Round {
 public:
  Round(Strategy& strategy, Cases cases, bool about_collisions, Purpose purpose, int depth)
      : strategy_(strategy),
        engine_(*strategy.engine_),
        tester_(strategy.tester_),
        agenda_(std::move(cases)),
        about_collisions_(about_collisions),
        purpose_(purpose),
        depth_(depth) {}

  std::vector<bool> run() {
    if (depth_ < kDeepest) learn_beforehand();
    induct_directly(Help::None);
    if (depth_ == 0 && !agenda_.left().empty()) ++strategy_.setbacks_;
    if (depth_ == 0 && !seems_false()) {
      learn_from_calls();
      learn_postconditions();
    }
    induct_otherwise(Help::None);
    if (seems_false()) return agenda_.done;
    for_each_left([&](const Facts& facts) { return strategy_.inductor_.search().refutes(facts); });
    if (depth_ >= kDeepest) return agenda_.done;
    induct_directly(Help::Lemmas);
    induct_otherwise(Help::Lemmas);
    if (depth_ > 0) return agenda_.done;
    learn_piecemeal();
    attempt(Help::Subgoals, [&](const Facts& facts) { return widened(sliced(facts)); });
    attempt(Help::Lemmas, [&](const Facts& facts) { return widened(minimize(tester_, sliced(facts))); });
    attempt(Help::Lemmas, [&](const Facts& facts) { return widened(tidy(engine_.terms, facts)); });
    return agenda_.done;
  }

 private:
  /// What a step may call on. With none, it may still leave a case in which another function has taken over.
  enum class Help : std::uint8_t { None, Lemmas, Subgoals };

  void for_each_left(const std::function<bool(const Facts&)>& ends) {
    for (std::size_t i = 0; i < agenda_.cases.size(); ++i)
      agenda_.done[i] = agenda_.done[i] || ends(agenda_.cases[i]);
  }

  bool seems_false() {
    return std::ranges::any_of(agenda_.left(),
                               [&](const Facts& facts) { return !tester_.seems_impossible(facts); });
  }

  /// Lemmas about plain data, such as an encoder and its decoder, take calls out of the way of an induction.
  void learn_beforehand() {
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
  void learn_from_calls() {
    const std::size_t before = strategy_.lemmas_.size();
    for (const Facts& facts : agenda_.left()) {
      for (const Twins& twins : Twins::among(engine_, facts)) strategy_.learn_about(twins);
      strategy_.learn_orbits(facts);
      const auto counts = [&](const Call& call) { return computes_integer(engine_, facts, call); };
      if (!about_collisions_) strategy_.learn_lemmas(bundles_of(engine_, facts, counts), false, depth_ + 1);
    }
    if (strategy_.lemmas_.size() > before) simplify();
  }

  void learn_postconditions() {
    std::set<std::string> failed;
    for (std::size_t i = 0; i < agenda_.cases.size(); ++i) {
      if (agenda_.done[i]) continue;
      const Facts open = sliced(agenda_.cases[i]);
      const std::string functions = functions_of(engine_, open);
      if (failed.contains(functions)) continue;
      if (!within(engine_, kPostconditionWork, [&] { return learn_postcondition(open); }) || !agenda_.done[i])
        failed.insert(functions);
      if (failed.size() == kMaxWrongGuesses) return;
    }
  }

  bool learn_postcondition(const Facts& open) {
    const std::optional<Postcondition> guess = postcondition_of(tester_, open);
    if (!guess) return false;
    const Facts& contrary = guess->conjecture.contrary;
    const std::vector<Instance> claims = claims_against(
        tester_, contrary, widened(toward_the_root(engine_, guess->setting, about_collisions_)));
    Cases cases;
    for (const Instance& claim : claims) cases.push_back(claim.clause.facts);
    Round round(strategy_, cases, about_collisions_, Purpose::Lemma, depth_ + 1);
    round.attempt(Help::None, [&](const Facts& facts) { return make_clause(engine_.terms, facts); });
    if (!round.agenda_.left().empty() || !would_exclude(engine_, claims, contrary)) return false;
    strategy_.remember(guess->conjecture, Inductor::Occasion::AllCalls);
    // The wider claims may settle more cases, but they would be in the way of later inductions.
    for (const Facts& claim : cases) strategy_.inductor_.remember(claim);
    simplify();
    strategy_.inductor_.forget_last_theorems(cases.size());
    return true;
  }

  /// Applies what is proved to the cases that are left.
  void simplify() {
    for (std::size_t i = 0; i < agenda_.cases.size(); ++i) {
      if (agenda_.done[i]) continue;
      Cases after = strategy_.inductor_.search().apply_theorems(agenda_.cases[i]);
      agenda_.done[i] = std::ranges::all_of(
          after, [&](const Facts& facts) { return strategy_.inductor_.search().is_plainly_false(facts); });
      if (after.size() == 1 && is_simpler(after[0], agenda_.cases[i])) agenda_.cases[i] = std::move(after[0]);
    }
  }

  void induct_directly(Help help) {
    // A law is as general as it needs to be, and what a step leaves open has much that is beside the point.
    if (purpose_ == Purpose::Law) attempt(help, std::bind_front(&Round::plain, this));
    if (purpose_ == Purpose::Subgoal) attempt(help, std::bind_front(&Round::of_core, this));
    if (help == Help::None)
      attempt(help, [&](const Facts& facts) { return directed(sliced(facts), true, true); });
    attempt(help, [&](const Facts& facts) { return directed(sliced(facts), true); });
  }

  void induct_otherwise(Help help) {
    attempt(help, [&](const Facts& facts) {
      const Instance start = directed(sliced(facts), true);
      return through(engine_.terms, without_counts(engine_, start.clause), start.binding);
    });
    if (help == Help::None && purpose_ == Purpose::Goal)
      attempt(help, std::bind_front(&Round::of_core, this));
    attempt(help, std::bind_front(&Round::plain, this));
    attempt(help, [&](const Facts& facts) { return directed(sliced(facts), false); });
    attempt(help, [&](const Facts& facts) { return widened(essential(facts)); });
  }

  Instance plain(const Facts& facts) { return make_clause(engine_.terms, sliced(facts)); }
  Instance of_core(const Facts& facts) { return directed(core(sliced(facts)), true); }

  /// With its loops followed in the `likelier` direction, or else the other.
  Instance directed(const Facts& facts, bool likelier, bool hurry = false) {
    return widened(about_collisions_ && climbs(engine_, facts) == likelier ? backward(engine_, facts) : facts,
                   hurry);
  }

  void attempt(Help help, const Generalization& generalize) {
    const auto prepare = [&](const Clause& goal, const Facts& open) {
      const auto is_helper = [&](const Call& call) { return !calls_same(goal, call); };
      return depth_ == 0 && !about_collisions_ &&
             strategy_.learn_lemmas(bundles_of(engine_, open, is_helper), false, depth_ + 1);
    };
    const auto learn = [&](const Facts& open) { return help != Help::None && learn_about(open); };
    const auto accept = [&](const Clause& goal, const Facts& open, bool early) {
      const bool moved_on = std::ranges::any_of(open.calls, [&](const Call& call) {
        return call.function <= Call::Function::Loop && !call.unfolded && is_users(call) &&
               !calls_same(goal, call);
      });
      if (depth_ != 0 || early) return depth_ == 0 && moved_on && about_collisions_;
      return help == Help::Subgoals;
    };
    const auto refute = [&](const Cases& open) {
      return strategy_.refute(open, about_collisions_, Purpose::Subgoal, depth_ + 1);
    };
    const auto is_new = [&](Term keys) { return tried_.emplace(help, keys.id()).second; };
    try {
      strategy_.inductor_.attempt(agenda_, generalize, is_new, {prepare, learn, accept, refute});
    } catch (const Stuck&) {  // NOLINT(bugprone-empty-catch): the next guess may do better.
    }
  }

  /// A part of the case that is impossible by itself settles it, and is the cheapest to find.
  bool learn_about(const Facts& open) {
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
  void learn_piecemeal() {
    for (int lesson = 0; lesson < kMaxPieces; ++lesson) {
      bool learnt = false;
      for (const Facts& facts : agenda_.left()) learnt = learn_about(facts) || learnt;
      if (!learnt) return;
      simplify();
    }
  }

  /// Whether the theorems give the result of a call, once the rest is known.
  bool is_implied(const Facts& facts, std::size_t index) {
    if (strategy_.inductor_.knowledge().theorems.empty()) return false;
    const auto other_result = cases_after(engine_, facts, [&](Path& path) {
      const Call call = facts.calls[index];
      path.forget(index);
      path.distinguish(ghost_call(engine_, path, call, call.argument, 0), call.result);
    });
    return std::ranges::all_of(*other_result, [&](const Facts& one) {
      return strategy_.inductor_.search().apply_theorems(one).empty();
    });
  }

  Facts essential(const Facts& facts) {
    const Facts kept = without_guards(engine_.terms, facts);
    return without_idle_calls(engine_, about_collisions_ ? kept : without_hashing(engine_, kept),
                              std::bind_front(&Round::is_implied, this));
  }

  Facts sliced(const Facts& facts) { return without_sources(engine_.terms, essential(facts)); }

  /// In a hurry, a clause is left alone if another with the same functions needed no widening.
  Instance widened(const Facts& facts, bool hurry = false) {
    Instance start = make_clause(engine_.terms, facts);
    const std::string functions = functions_of(engine_, facts);
    if (hurry && steady_.contains(functions)) return start;
    auto known = widened_.find(start.clause.key);
    if (known == widened_.end())
      known = widened_.emplace(start.clause.key, widen(engine_, strategy_.inductor_.search(), start.clause))
                  .first;
    if (known->second.steady) steady_.insert(functions);
    return through(engine_.terms, known->second.instance, start.binding);
  }

  /// The first part of the case that seems impossible by itself, or else all of it.
  Facts core(const Facts& facts) {
    for (const Facts& part : parts_of(engine_.terms, facts)) {
      if (tester_.seems_impossible(part)) return part;
    }
    return facts;
  }

  Strategy& strategy_;
  Engine& engine_;
  Tester& tester_;
  Agenda agenda_;
  bool about_collisions_;
  Purpose purpose_;
  int depth_;
  std::set<std::string> steady_;
  TermMap<Widened> widened_;  ///< By the key of the clause.
  std::set<std::pair<Help, std::uint32_t>> tried_;
};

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

}  // namespace authcheck::checker::prover
