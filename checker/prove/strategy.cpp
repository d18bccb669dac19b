#include "checker/prove/strategy.h"

#include <algorithm>

#include "checker/prove/generalize.h"
#include "checker/prove/trace.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

// How far a proof is from the goal: what a step leaves open is one deeper, and a lemma is deepest.
constexpr int kSubgoalDepth = 1;
constexpr int kLemmaDepth = 2;
constexpr std::int64_t kLemmaWork = 5'000'000;

bool calls_same(const Clause& clause, const Call& call) {
  return is_honest(call) || std::ranges::any_of(clause.facts.calls, [&](const Call& own) {
           return own.is_recursive() && code_of(own) == code_of(call);
         });
}

}  // namespace

/// The work on one set of cases.
class Strategy::Round {
 public:
  Round(Strategy& strategy, Cases cases, bool about_collisions, int depth)
      : strategy_(strategy),
        engine_(*strategy.engine_),
        tester_(strategy.tester_),
        agenda_(std::move(cases)),
        about_collisions_(about_collisions),
        depth_(depth) {}

  std::vector<bool> run() {
    if (learn([&](const Facts& facts) { return laws_for(engine_, facts); })) simplify();
    if (depth_ == kSubgoalDepth) observe();
    attempt(widened(unalias));
    if (depth_ != kSubgoalDepth) attempt(plain());
    if (std::ranges::any_of(agenda_.left(), [&](const Facts& facts) {
          return tester_.test(facts) == Tester::Outcome::Example;
        })) {
      trace(1, engine_, "false");
      return agenda_.done;
    }
    if (about_collisions_) attempt(widened(backward));
    if (depth_ == 0 && observe()) attempt(plain());
    attempt(minimal());
    attempt(widened(loosen));
    for_each_left([&](const Facts& facts) { return strategy_.inductor_.search().refutes(facts); });
    if (depth_ == kLemmaDepth) return agenda_.done;
    attempt([&](const Facts& facts) { return make_clause(engine_.terms, tidy(facts)); });
    if (depth_ == 0) attempt(plain(), true);
    return agenda_.done;
  }

 private:
  using Widening = std::optional<Facts> (*)(Tester&, Facts, TermMap<Term>&);

  void for_each_left(const std::function<bool(const Facts&)>& ends) {
    for (std::size_t i = 0; i < agenda_.cases.size(); ++i)
      agenda_.done[i] = agenda_.done[i] || ends(agenda_.cases[i]);
  }

  bool learn(const std::function<std::vector<Conjecture>(const Facts&)>& guess) {
    bool learnt = false;
    for (const Facts& facts : depth_ < kLemmaDepth ? agenda_.left() : Cases{}) {
      learnt = strategy_.learn(guess(facts)) || learnt;
    }
    return learnt;
  }

  bool observe() {
    const bool learnt = !about_collisions_ && learn([&](const Facts& facts) {
      return observations_of(tester_, facts, strategy_.conjectured_);
    });
    if (learnt) simplify();
    if (learnt)
      for_each_left([&](const Facts& facts) { return strategy_.inductor_.search().is_plainly_false(facts); });
    return learnt;
  }

  /// Applies the theorems to the cases that are left.
  void simplify() {
    for (std::size_t i = 0; i < agenda_.cases.size(); ++i) {
      if (agenda_.done[i]) continue;
      Cases after = strategy_.inductor_.search().apply_theorems(agenda_.cases[i]);
      agenda_.done[i] = after.empty();
      // What they add to a case is of no use to an induction, unless they leave no call more than it had.
      if (after.size() == 1 && after[0].calls.size() <= agenda_.cases[i].calls.size())
        agenda_.cases[i] = std::move(after[0]);
    }
  }

  /// A step may leave cases open in which another function has taken over, or with `any_subgoal` all that it
  /// likes.
  void attempt(const Generalization& generalize, bool any_subgoal = false) {
    const auto accept = [&](const Clause& goal, const Facts& open, bool early) {
      const bool moved_on = std::ranges::any_of(open.calls, [&](const Call& call) {
        return call.function <= Call::Function::Loop && !call.unfolded && !calls_same(goal, call);
      });
      if (depth_ != 0 || early) return depth_ == 0 && moved_on && about_collisions_;
      // A lemma that is found now serves the other cases of the step, too.
      if (moved_on && !about_collisions_)
        strategy_.learn(observations_of(tester_, open, strategy_.conjectured_));
      return moved_on || any_subgoal;
    };
    const auto refute = [&](const Cases& open) {
      return strategy_.refute(open, about_collisions_, kSubgoalDepth);
    };
    try {
      strategy_.inductor_.attempt(agenda_, generalize, {accept, refute});
    } catch (const Stuck& stuck) {  // NOLINT(bugprone-empty-catch): the next guess may do better.
      trace(1, engine_, std::string("STUCK ") + stuck.what());
    }
  }

  Instance plain(const Facts& facts) {
    const Facts kept = without_guards(facts);
    return make_clause(engine_.terms, about_collisions_ ? without_sources(kept)
                                                        : shorten(tester_, without_hashing(engine_, kept)));
  }

  Generalization plain() {
    return [this](const Facts& facts) { return plain(facts); };
  }

  Generalization minimal() {
    return widened([](Tester& tester, Facts facts, TermMap<Term>&) {
      return std::optional(minimize(tester, std::move(facts)));
    });
  }

  Generalization widened(Widening widen) {
    return [this, widen](const Facts& facts) -> std::optional<Instance> {
      TermMap<Term> originals;
      const Instance start = plain(facts);
      const std::optional<Facts> wider = widen(tester_, start.clause.facts, originals);
      if (!wider) return std::nullopt;
      Instance made = make_clause(engine_.terms, *wider);
      for (Term& value : made.binding)
        value =
            apply_binding(engine_.terms, originals.contains(value) ? originals[value] : value, start.binding);
      return made;
    };
  }

  Strategy& strategy_;
  Engine& engine_;
  Tester& tester_;
  Agenda agenda_;
  bool about_collisions_;
  int depth_;
};

std::vector<bool> Strategy::refute(const Cases& cases, bool about_collisions, int depth) {
  Cases open;
  std::vector<std::size_t> owners;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    Facts start = resolved(*engine_, cases[i]);
    std::erase_if(start.calls, [](const Call& call) { return call.unfolded && call.is_recursive(); });
    for (Call& call : start.calls) call.generation = 0;
    for (const Facts& facts : depth == kSubgoalDepth ? Cases{start} : unwrap(*engine_, start)) {
      if (inductor_.search().is_plainly_false(facts)) continue;
      open.push_back(facts);
      owners.push_back(i);
    }
  }
  trace(1, *engine_,
        "refute " + std::to_string(open.size()) + " of " + std::to_string(cases.size()) + " at depth " +
            std::to_string(depth));
  const std::vector<bool> done = Round(*this, std::move(open), about_collisions, depth).run();
  std::vector<bool> answers(cases.size(), true);
  for (std::size_t i = 0; i < done.size(); ++i) answers[owners[i]] = answers[owners[i]] && done[i];
  return answers;
}

bool Strategy::learn(const std::vector<Conjecture>& conjectures) {
  const std::size_t before = lemmas_.size();
  for (const Conjecture& conjecture : conjectures) {
    if (!conjectured_.insert(conjecture.statement).second) continue;
    trace(1, *engine_, "conjecture " + conjecture.statement);
    Cases cases;
    const bool proved = within(*engine_, kLemmaWork, [&] {
      for (const obligations::OpenCase& open : open_cases(*engine_, conjecture.goal)) {
        if (open.stuck || tester_.test(resolved(*engine_, open.facts)) == Tester::Outcome::Example)
          return false;
        cases.push_back(open.facts);
      }
      return std::ranges::count(refute(cases, false, kLemmaDepth), false) == 0;
    });
    trace(1, *engine_, proved ? "  holds" : "  dropped");
    if (!proved || cases.empty()) continue;
    // The later cases fail earlier, and so are premises of the others.
    for (auto facts = cases.rbegin(); facts != cases.rend(); ++facts) inductor_.remember(*facts);
    lemmas_.push_back(conjecture.statement);
  }
  return lemmas_.size() > before;
}

}  // namespace authcheck::checker::prover
