#include "checker/search/clauses/trials.h"

#include "checker/search/path/trace.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool rules_out(Path& path, Args facts) {
  return path.assume(all_of(path.theory(), facts), [] { return false; });
}

/// Whether the call shares no value with the others, or gives what nothing speaks of.
bool is_spare(const Clause& clause, std::size_t place) {
  const Clause tidy = clause.tidied();
  if (tidy.calls.size() != clause.calls.size()) return false;
  const Clause::Literal& own = tidy.calls[place];
  const auto is_shared = [&](Term atom) {
    return std::ranges::any_of(tidy.calls, [&](const Clause::Literal& other) {
      return &other != &own && (mentions(other.call, atom) || mentions(other.result, atom));
    });
  };
  const Terms results = atoms_of({&own.result, 1});
  Terms values = atoms_of({&own.call, 1});
  std::erase_if(values, [](Term atom) { return atom->sort != Sort::Value; });
  return (!values.empty() && std::ranges::none_of(values, is_shared)) ||
         (std::ranges::none_of(results, is_shared) && (!results.empty() || values.empty()));
}

/// The variables of its calls, and those in what these are defined to be.
Terms in_calls(const Clause& clause) {
  Terms found;
  for (const Clause::Literal& one : clause.calls)
    collect_atoms(one.call, found), collect_atoms(one.result, found);
  for (const Term fact : clause.facts) {
    if (fact.is(Op::Equal) && contains(found, fact[0])) collect_atoms(fact, found);
  }
  return found;
}

/// Adds some of the facts that rule out the case, and as early ones as can be. Answers false if all do not.
bool add_needed(Path& path, Args facts, Terms& kept) {
  const auto suffice = [&](std::size_t count) {
    Terms all = kept;
    all.insert(all.end(), facts.begin(), facts.begin() + static_cast<std::ptrdiff_t>(count));
    return rules_out(path, all);
  };
  if (!suffice(facts.size())) return false;
  for (std::size_t enough = facts.size(); enough > 0 && !suffice(0);) {
    for (std::size_t too_few = 0; too_few + 1 < enough;) {
      const std::size_t middle = (too_few + enough) / 2;
      (suffice(middle) ? enough : too_few) = middle;
    }
    kept.push_back(facts[--enough]);
  }
  return true;
}

}  // namespace

std::optional<std::size_t> Trials::next_call(Path& path) {
  std::optional<std::tuple<bool, int, std::size_t>> next;
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    const Call& call = path.calls()[i];
    if (!call.is_open || !call.ends || path.context().function(call.function()).value.is_null()) continue;
    const std::tuple own(!is_given(path.context(), call.now), call.generation, i);
    next = next ? std::min(*next, own) : own;
  }
  return next ? std::optional(std::get<2>(*next)) : std::nullopt;
}

/// A detour is a step that recurs where it need not.
bool Trials::all_runs(Path& path, int detours, const Path::Next& is_no_run) {
  constexpr int kLastGeneration = 10;
  const std::optional<std::size_t> next = next_call(path);
  if (!next) return is_no_run();
  const Call call = path.calls()[*next];
  if (path.context().steps > last_step_) return is_cut_ = true;
  if (call.generation > kLastGeneration) return true;
  const std::size_t before = path.calls().size();
  const auto recurs = [&] {
    return std::any_of(path.calls().begin() + static_cast<std::ptrdiff_t>(before), path.calls().end(),
                       [&](const Call& one) { return one.function() == call.function(); });
  };
  const auto in_each_branch = [&](const Path::Next& go_on) {
    return path.assume(path.theory().boolean(true), go_on,
                       [&] { relations_.unfold(path, *next, End::Near); });
  };
  bool may_recur = false;
  bool may_leave = false;
  const auto if_it_leaves = [&] {
    (recurs() ? may_recur : may_leave) = true;
    return recurs() || all_runs(path, detours, is_no_run);
  };
  if (!in_each_branch(if_it_leaves)) return false;
  const int left = may_leave ? detours - 1 : detours;
  is_cut_ = is_cut_ || (may_recur && left < 0);
  return !may_recur || left < 0 ||
         in_each_branch([&] { return !recurs() || all_runs(path, left, is_no_run); });
}

Trials::Outcome Trials::search(Path& path, const Path::Next& is_no_run) {
  constexpr std::int64_t kSteps = 30'000;
  constexpr int kMostDetours = 5;
  const Override numerals(path.asks_about_numerals, true);
  last_step_ = path.context().steps + kSteps;
  Outcome outcome;
  const auto deepen = [&] {
    for (; outcome.depth <= kMostDetours; ++outcome.depth) {
      is_cut_ = false;
      outcome.has_run = !all_runs(path, outcome.depth, is_no_run);
      if (outcome.has_run || path.context().steps > last_step_) break;
      if (!is_cut_) outcome.depth = kMostDetours;
    }
    return false;
  };
  path.attempt(deepen);
  return outcome;
}

Trials::Outcome Trials::search(const Clause& clause, const std::function<bool(Path&)>& is_no_run) {
  Path path(relations_.context);
  relations_.attach(path);
  path.asks_about_numerals = true;
  Outcome worst{.depth = std::numeric_limits<int>::max()};
  const auto has_none = [&] {
    const Outcome own = search(path, [&] { return is_no_run(path); });
    worst = {own.has_run, std::min(worst.depth, own.depth)};
    return !own.has_run;
  };
  path.assume(clause.formula(), has_none, [&] { path.push_assumptions(); });
  return worst;
}

std::optional<Clause> Trials::essence(Clause clause, bool keeps_calls) {
  constexpr int kDeepEnough = 3;
  const Outcome whole = search(clause, refute_by_bits);
  trace(Detail::Cases, "tried to depth ", whole.depth, ": ", clause.formula());
  if (whole.has_run) return std::nullopt;
  int enough = 0;
  const auto try_without = [&](Term part, const std::function<void(Clause&)>& drop) {
    Clause less = clause;
    drop(less);
    const Outcome own = search(less, refute_by_bits);
    trace(Detail::Cases, " without ", part, own.has_run ? " a run at " : " none to ", own.depth);
    if (!own.has_run && own.depth >= enough) clause = std::move(less);
  };
  const auto drop_calls = [&](const std::function<bool(std::size_t)>& may_go) {
    for (std::size_t i = clause.calls.size(); i-- > 0 && clause.calls.size() > 1;) {
      if (may_go(i))
        try_without(clause.calls[i].call, [&](Clause& less) {
          less.calls.erase(less.calls.begin() + static_cast<std::ptrdiff_t>(i));
        });
    }
  };
  drop_calls([&](std::size_t i) { return clause.calls[i].is_explained; });
  enough = std::clamp(whole.depth, 1, kDeepEnough);
  for (const Term start : Terms(clause.starts))
    try_without(start, [&](Clause& less) { std::erase(less.facts, start); });
  drop_calls(
      [&](std::size_t i) { return !clause.calls[i].is_explained && (!keeps_calls || is_spare(clause, i)); });

  // Each run that is found shows which facts are needed to rule it out.
  std::stable_partition(clause.facts.begin(), clause.facts.end(), [&, given = in_calls(clause)](Term fact) {
    return std::ranges::all_of(atoms_of({&fact, 1}), [&](Term atom) { return contains(given, atom); });
  });
  Path nothing(relations_.context);
  std::erase_if(clause.facts, [&](Term fact) { return nothing.holds(fact); });
  const Terms all = clause.facts;
  // A test is of no use without its answer.
  std::erase_if(clause.facts, [&](Term fact) {
    if (!keeps_calls && fact.is(Op::AtMost) && fact[0] == fact.theory().integer(0) &&
        fact[1].is(Op::Variable))
      return false;
    return !fact.is(Op::Equal) || fact[1]->atoms != 0 ||
           std::ranges::count(clause.calls, fact[0], &Clause::Literal::result) == 0;
  });
  Terms kept = clause.facts;
  const auto is_beyond_help = [&](Path& path) {
    return !add_needed(path, all, kept) && refute_by_bits(path);
  };
  while (search(clause, is_beyond_help).has_run) {
    // How strings are taken apart depends on what is known by then.
    for (const Term fact : kept.size() == clause.facts.size() ? all : Terms{}) {
      const bool is_bound = !has_part(fact, [](Term part) {
        return part->sort == Sort::Value || part.is(Op::Hash) || part.is(Op::Decimal);
      });
      if ((fact.is(Op::Has) || is_bound) && !contains(kept, fact)) kept.push_back(fact);
    }
    if (kept.size() == clause.facts.size()) return clause.facts = all, clause.tidied();
    clause.facts.clear();
    std::ranges::copy_if(all, std::back_inserter(clause.facts),
                         [&](Term fact) { return contains(kept, fact); });
    kept = clause.facts;
  }
  drop_calls([&](std::size_t i) { return is_spare(clause, i); });
  return clause.tidied();
}

}  // namespace authcheck::checker::search
