#include "checker/prove/prove.h"

#include <algorithm>

#include "checker/prove/strategy.h"
#include "checker/prove/tidy.h"
#include "model/term/print.h"

namespace authcheck::checker {

using namespace prover;
using obligations::Goal;
using obligations::OpenCase;

namespace {

constexpr std::int64_t kWorkPerGoal = 6'000'000;
constexpr int kViolationDepth = 8;
constexpr std::int64_t kViolationWork = 500'000;
constexpr std::size_t kGoalsShown = 3;

/// Whether it calls uninterpreted functions, and no function that could be unfolded.
bool is_about_unknown_code(const Engine& engine, const Facts& facts) {
  bool unknown = false;
  for (const Call& call : facts.calls) {
    if (call.function == Call::Function::Operate || call.function == Call::Function::Reach ||
        (!call.is_recursive() && can_unfold(call)))
      return false;
    if (!call.is_recursive()) continue;
    const symbolic::Term function = call.argument[0][0];
    if (!function.is(symbolic::Head::Kind::Native) ||
        engine.native(function).kind != symbolic::Native::Kind::Uninterpreted)
      return false;
    unknown = true;
  }
  return unknown;
}

OpenGoal describe(Engine& engine, const OpenCase& open) {
  if (open.stuck)
    return stopped(open.violation.claim, open.violation.place, "see the prover's limits in docs/proving.md");
  OpenGoal goal{.claim = open.violation.claim};
  if (open.violation.place.source != nullptr) goal.location = locate(open.violation.place);
  const Facts facts = resolved(engine, open.facts);
  const bool recursive = std::ranges::any_of(facts.calls, &Call::is_recursive);
  goal.facts = symbolic::Printer()(recursive ? tidy(engine.terms, facts) : facts);
  goal.advice = recursive
                    ? "if this cannot happen, state why as a Boolean function under `lemmas:`"
                    : "if this cannot happen, check for it in the code, or rule it out with `requires:`";
  return goal;
}

}  // namespace

class Prover::Work {
 public:
  explicit Work(Engine& engine) : engine_(&engine), strategy_(engine) { engine.loops.enabled = true; }

  Attempt prove(const Goal& goal, bool remember) {
    Attempt attempt;
    std::vector<OpenCase> open;
    std::vector<bool> done;
    const std::string limit = within_budget([&] {
      open = open_cases(*engine_, goal);
      done.resize(open.size());
      // One case that no unfolding can close is enough to report.
      const auto may_close = [&](const OpenCase& one) { return !is_about_unknown_code(*engine_, one.facts); };
      if (!std::ranges::all_of(open, may_close)) {
        std::erase_if(open, may_close);
        return;
      }
      Cases cases;
      for (const OpenCase& one : open) cases.push_back(one.facts);
      done = strategy_.refute(cases, goal.about_collisions);
    });
    // Where the evaluator gave up says most.
    for (const bool stuck : {true, false}) {
      for (std::size_t i = 0; i < open.size() && attempt.open.size() < kGoalsShown; ++i) {
        if (done[i] || open[i].stuck != stuck) continue;
        OpenGoal shown = describe(*engine_, open[i]);
        if (std::ranges::find(attempt.open, shown.claim, &OpenGoal::claim) == attempt.open.end())
          attempt.open.push_back(std::move(shown));
      }
    }
    if (attempt.open.empty() && !limit.empty()) attempt.open.push_back(stopped(limit));
    attempt.proved = attempt.open.empty();
    for (; explained_ < strategy_.lemmas().size(); ++explained_)
      attempt.explanation.push_back("lemma: " + strategy_.lemmas()[explained_]);
    for (std::size_t i = 0; remember && attempt.proved && i < open.size(); ++i)
      strategy_.inductor().remember(open[i].facts);
    return attempt;
  }

  bool finds_violation(const Goal& goal) {
    bool found = false;
    within_budget([&] {
      found = std::ranges::any_of(open_cases(*engine_, goal), [&](const OpenCase& open) {
        return strategy_.tester().explore(open.facts, kViolationDepth, kViolationWork,
                                          [](const Facts&) { return false; }) == Tester::Outcome::Example;
      });
    });
    return found;
  }

  [[nodiscard]] int setbacks() const { return strategy_.setbacks(); }

 private:
  /// The limit that the work met, if any.
  std::string within_budget(const std::function<void()>& work) {
    engine_->max_work = engine_->terms.work() + kWorkPerGoal;
    std::string limit;
    try {
      work();
    } catch (const symbolic::Exhausted&) {
      limit = "it has too many paths";
    } catch (const symbolic::Stuck& stuck) {
      limit = stuck.what();
    }
    engine_->max_work = engine_->terms.work() + kWorkPerGoal;
    return limit;
  }

  Engine* engine_;
  Strategy strategy_;
  std::size_t explained_ = 0;
};

Prover::Prover(Engine& engine) : work_(std::make_unique<Work>(engine)) {}
Prover::~Prover() = default;

Attempt Prover::prove(const Goal& goal) { return work_->prove(goal, false); }
Attempt Prover::prove_lemma(const Goal& goal) { return work_->prove(goal, true); }
int Prover::setbacks() const { return work_->setbacks(); }
bool Prover::finds_violation(const Goal& goal) { return work_->finds_violation(goal); }

}  // namespace authcheck::checker
