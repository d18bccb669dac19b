#include "checker/search/certify/prover.h"

#include "checker/search/explain/names.h"
#include "checker/search/path/trace.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::Goal;

/// So many calls are unfolded on the off chance, where no lemma helps.
constexpr int kUnfoldings = 2;
constexpr int kMostLemmasInCase = 9;

constexpr std::int64_t kStepsForEachWay = 4'500'000;
constexpr std::int64_t kStepsForClauses = 7'000'000;
constexpr std::int64_t kStepsForSafety = 2'000'000;

Prover::Prover(Theory& theory, Kernel& kernel, IsView is_view)
    : context_(theory, kernel),
      lattice_(theory),
      laws_(context_, lattice_),
      contracts_(context_, lattice_, laws_),
      loops_(context_),
      as_written_(
          context_, loops_,
          [this](Symbol function) { return context_.is_view(function) || context_.is_digest(function); }),
      simplified_(context_, loops_, as_written_.is_view) {
  context_.is_view = std::move(is_view);
}

std::optional<std::vector<Instance>> Prover::prove(const Goal& goal, bool about_collisions) try {
  bool claims_ends = false;
  for (const Goal::Step& step : goal.steps()) {
    if (!step.claim.empty())
      walk({&step.formula, 1}, [&](Term part) { claims_ends = claims_ends || part.is(Op::Ends); });
  }
  has_loops_ = has_lists_ = false;
  open_ = {};
  contracts_.failure.reset();
  trace(Detail::Lemmas, "=== goal");
  const Term whole = goal.formula();
  if (claims_ends) {
    for (const Effort effort : {Effort::Plain, Effort::Fine}) {
      if (auto uses = prove_safe(goal, effort)) return uses;
    }
    // The user has no names for what a rich contract says.
    const Override reported(open_, {});
    return contracts_.may_be_richer(reached_from({&whole, 1})) ? prove_safe(goal, Effort::Rich)
                                                               : std::nullopt;
  }
  const auto reached = reached_from({&whole, 1});
  const Override packings(context_.packings, packings_in(context_, {reached.begin(), reached.end()}));
  const bool is_nested = std::ranges::any_of(reached, [&](Symbol one) { return context_.is_nested(one); });
  std::vector ways{is_nested ? Way::Simplified : Way::Likely, is_nested ? Way::Likely : Way::Simplified,
                   Way::Contrary};
  // The lemmas that a way has found are kept for its second turn.
  for (const std::int64_t steps : {kStepsForEachWay / 2, kStepsForEachWay}) {
    for (const Way way : std::exchange(ways, {})) {
      if (way == Way::Contrary ? !has_loops_ : way == Way::Simplified && !is_nested && !has_lists_) continue;
      steps_for_lemmas_ = steps;
      const std::int64_t before = context_.steps;
      if (auto uses = prove_related(goal, about_collisions, way)) return uses;
      if (context_.steps > before + steps && ways.empty()) ways.push_back(way);
    }
    if (auto uses = steps < kStepsForEachWay ? prove_by_clauses(goal) : std::nullopt) return uses;
  }
  return std::nullopt;
} catch (const Exhausted&) {
  return std::nullopt;
}

/// Finer contracts come before lemmas about real runs.
std::optional<std::vector<Instance>> Prover::prove_safe(const Goal& goal, Effort effort) {
  trace(Detail::Lemmas, "=== effort ", static_cast<int>(effort));
  const bool is_fine = effort != Effort::Plain;
  Path path(context_);
  path.advise = [&](Term question) { return contracts_.advise(path, question); };
  steps_for_lemmas_ = is_fine ? kStepsForSafety / 8 : 0;
  open_ = {};
  if (!is_fine) path.eager_choices = kEagerChoices;
  contracts_.begin(path, effort);
  path.introduce = {};
  return search(path, goal, kStepsForSafety);
}

std::optional<std::vector<Instance>> Prover::prove_related(const Goal& goal, bool about_collisions, Way way) {
  trace(Detail::Lemmas, "=== way ", static_cast<int>(way));
  const Override lists(loops_.lists, way == Way::Simplified ? &lists_ : nullptr);
  const Override relations(relations_, way == Way::Simplified ? &simplified_ : &as_written_);
  Path path(context_);
  path.advise = [&](Term question) { return laws_.advise(path, question); };
  if (way != Way::Contrary) path.eager_choices = kEagerChoices;
  relations_->attach(path);
  path.introduce = [&, attached = path.introduce](std::size_t call) {
    attached(call);
    const Symbol function = path.calls()[call].function();
    has_lists_ = has_lists_ || walked_list(context_, function) || context_.own_calls(function).size() > 1 ||
                 loops_.builds(function);
    if (way == Way::Simplified && lists_.has_frame(function)) return;
    if (!path.calls()[call].is_open || !loops_.builds(function) || loops_.has_far_end(function)) return;
    has_loops_ = true;
    const bool is_likely =
        about_collisions || loops_.ends_in_text(function) || loops_.only_counts(path.calls()[call].now);
    if (is_likely != (way == Way::Contrary)) loops_.split(path, call);
  };
  return search(path, goal, steps_for_lemmas_);
}

/// A test may miss why a call is needed, so at first the clauses keep all that bear on them.
std::optional<std::vector<Instance>> Prover::prove_by_clauses(const Goal& goal) {
  const Override lists(loops_.lists, &lists_);
  const Override relations(relations_, &simplified_);
  const Override puts_off(puts_off_, true);
  const std::int64_t last = context_.steps + kStepsForClauses;
  for (const bool keeps_calls : {true, false}) {
    trace(Detail::Lemmas, "=== way ", keeps_calls ? 3 : 4);
    Path path(context_);
    path.advise = [&](Term question) { return laws_.advise(path, question); };
    relations_->attach(path);
    conjectures_.restart(keeps_calls);
    steps_for_lemmas_ = last - context_.steps;
    if (steps_for_lemmas_ <= 0) break;
    if (auto uses = search(path, goal, steps_for_lemmas_)) return uses;
  }
  return std::nullopt;
}

/// Throws `Exhausted` if it is told to stop.
std::optional<std::vector<Instance>> Prover::search(Path& path, const Goal& goal, std::int64_t steps) try {
  context_.set_limit(context_.steps + steps);
  const bool holds = path.assume(
      context_.theory.boolean(true), [&] { return follow(path, goal.steps()); },
      [&] { path.push_assumptions(); });
  const std::optional<Uses> more = !holds ? std::nullopt : puts_off_ ? conjectures_.redeem() : Uses{};
  if (!more) return std::nullopt;
  path.uses.insert(path.uses.end(), more->begin(), more->end());
  return instances_in_pieces(context_, goal.formula(), path.uses);
} catch (const Exhausted&) {
  if (context_.steps <= context_.limit()) throw;
  return std::nullopt;
} catch (const Malformed& error) {
  trace(Detail::Lemmas, error.what());
  return std::nullopt;
}

/// Pushes a step that loses nothing, and that spares the later parts of the goal some cases.
bool Prover::simplify(Path& path) {
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    const Call& call = path.calls()[i];
    if (!is_open(path, i) || !relations_->is_view(call.function())) continue;
    if (call.now->atoms == 0 || (loops_.lists != nullptr && call.generation == 0 &&
                                 call.now[0].is(Op::Block) && !context_.is_nested(call.function())))
      return path.unfold(i), true;
  }
  if (path.opens_readers && tags_.apply(path)) return true;
  return loops_.lists != nullptr && lists_.simplify(path, [](const Call&) { return false; });
}

/// The claims are taken in turn, and each is then assumed.
bool Prover::follow(Path& path, std::span<const Goal::Step> steps) {
  if (std::ranges::all_of(steps, [](const Goal::Step& step) { return step.claim.empty(); })) return true;
  if (!puts_off_ && simplify(path))
    return path.assume(context_.theory.boolean(true), [&] { return follow(path, steps); });
  const Goal::Step& step = steps.front();
  const auto next = [&] { return follow(path, steps.subspan(1)); };
  if (step.claim.empty()) return path.assume(step.formula, next);
  const Term fails = context_.theory.variable(Sort::Bool, "fails", steps.size());
  const auto refute = [&] {
    if (path.marks_cases && contracts_.sharpen(path)) return true;
    const Override unmarked(path.marks_cases, false);
    Terms calls;
    for (const Call& call : path.calls()) {
      if (call.is_open && call.ends) calls.insert(calls.end(), {call.now, path.resolve(call.result)});
    }
    trace(Detail::Lemmas, "case: ", step.claim, ": ", calls);
    const auto by_lemmas = [&] { return puts_off_ ? conjectures_.put_off(path) : settle(path, kUnfoldings); };
    if (!contracts_.failure && context_.within(steps_for_lemmas_, by_lemmas)) return true;
    if (!open_.step) open_ = {step, std::exchange(contracts_.failure, {}), known_on(path, step.formula)};
    return false;
  };
  // The case that assumes least comes first, so that its lemmas serve the others.
  const Override order(path.denies_first, path.opens_readers);
  return path.assume(ite(step.formula, !fails, fails), [&] {
    const Override usual(path.denies_first, false);
    return path.value(fails).is_false() ? next() : path.in_detail([] { return false; }, refute);
  });
}

/// Those that follow the honest value come first, and a loop from the end at which it meets that.
std::vector<std::pair<std::size_t, End>> Prover::leaders(Path& path) {
  Links links(path, loops_, relations_->is_view);
  std::vector<std::tuple<int, std::size_t, End>> ranked;
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    const Call& call = path.calls()[i];
    if (!call.is_open || !call.ends || !context_.is_recursive(call.function())) continue;
    const bool is_loop = loops_.has_far_end(call.function());
    const bool takes = links.takes_view(i);
    const bool gives = links.gives_view(i);
    ranked.emplace_back(relations_->is_view(call.function()) ? 3
                        : takes || (gives && !is_loop)       ? 0
                                                             : 2,
                        i, End::Near);
    if (is_loop) ranked.emplace_back(takes ? 1 : gives ? 0 : 2, i, End::Far);
  }
  for (auto& [rank, call, end] : ranked) {
    const auto is_waiting = [&, &own = path.calls()[call]](const Call& other) {
      return own.is_explained && other.is_open && !other.is_explained && other.function() == own.function();
    };
    // A leader keeps its accumulator.
    const bool has_frame = loops_.lists != nullptr && lists_.has_frame(path.calls()[call].function());
    rank += has_frame || links.is_known_number(call) || std::ranges::any_of(path.calls(), is_waiting) ? 4 : 0;
  }
  std::ranges::sort(ranked);
  std::vector<std::pair<std::size_t, End>> order;
  for (const auto& [rank, call, end] : ranked) order.emplace_back(call, end);
  return order;
}

bool Prover::is_open(Path& path, std::size_t call) const {
  const Call& one = path.calls()[call];
  return one.is_open && one.ends && !context_.function(one.function()).value.is_null();
}

/// A call that is sure to end at once, or else one that is given its next item. What a lemma has shown of the
/// inputs is no reason for the second, unless `is_eager`: it would put the calls out of step.
std::optional<std::size_t> Prover::decided_call(Path& path, bool is_eager, bool reads) {
  constexpr int kMostGenerations = 4;
  is_eager = is_eager || std::ranges::none_of(path.calls(), &Call::is_explained);
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    const Call call = path.calls()[i];
    if (!is_open(path, i) || call.generation > kMostGenerations ||
        (context_.is_reader(call.function()) && !reads))
      continue;
    // A call that has been entered is a step ahead.
    if (call.generation == 0 && !relations_->is_view(call.function()) && !loops_.is_after(call.function()) &&
        std::ranges::any_of(path.calls(), [&](const Call& other) {
          return other.is_unfolded && context_.is_entry(other.now);
        }))
      return i;
    const bool is_opened =
        relations_->is_view(call.function()) && call.generation == 0 && !context_.is_nested(call.function());
    const bool may_recur = (is_eager || (call.generation > 0 && !call.is_explained)) &&
                           (is_opened || loops_.is_given_item(call.now));
    const auto course = relations_->probe(path, i, End::Near);
    if (course && (course->recurring == 0 || (course->leaving == 0 && may_recur))) return i;
  }
  return std::nullopt;
}

/// Shows that a case is impossible. It tries first what is cheap and loses nothing.
bool Prover::settle(Path& path, int unfoldings) {
  const Term yes = context_.theory.boolean(true);
  const auto again = [&] { return settle(path, unfoldings); };
  const auto unfold = [&](std::size_t call, const Path::Next& next) {
    return path.assume(yes, next, [&] { relations_->unfold(path, call, End::Near); });
  };
  path.set_parent(-1);
  if (hinted && hinted(path)) return path.assume(yes, again);
  if (simplify(path)) return path.assume(yes, again);
  if (const auto call = decided_call(path, false, unfoldings < kUnfoldings)) return unfold(*call, again);
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    if (is_open(path, i) && loops_.is_after(path.calls()[i].function()) && !path.calls()[i].is_summarised)
      return path.assume(yes, again, [&] { relations_->summarise(path, i); });
  }
  trace(Detail::Cases, "settle ", path);
  if (refute_by_bits(path)) return true;
  // Each lemma may leave calls for another, for ever.
  const Override deeper(lemmas_in_case_, lemmas_in_case_ + 1);
  if (lemmas_in_case_ > kMostLemmasInCase) return false;
  if (const auto settled = relations_->identify(path, again)) return *settled;
  if (const auto settled = relations_->reuse(path, again)) return *settled;
  for (const Manner manner : {Manner::Strict, Manner::Direct, Manner::Lenient}) {
    for (const auto& [call, end] : leaders(path)) {
      relations_->manner = manner;
      const std::vector<std::size_t> group = Links(path, loops_, relations_->is_view).group_of(call, end);
      if (const auto settled = relations_->relate(path, group, end, again)) return *settled;
    }
    if (const auto call = decided_call(path, true, false)) return unfold(*call, again);
  }
  bool has_learnt = false;
  const auto learn = [&] {
    for (std::size_t i = 0; i < path.calls().size(); ++i)
      has_learnt = (is_open(path, i) && relations_->summarise(path, i)) || has_learnt;
  };
  const auto guess = [&] {
    for (std::size_t i = 0; unfoldings > 0 && i < path.calls().size(); ++i) {
      if (is_open(path, i) && path.calls()[i].generation == 0 && !path.calls()[i].is_explained)
        return unfold(i, [&] { return settle(path, unfoldings - 1); });
    }
    trace(Detail::Lemmas, "STUCK ", path);
    return false;
  };
  return path.assume(
      yes, [&] { return has_learnt ? again() : guess(); }, learn);
}

}  // namespace authcheck::checker::search
