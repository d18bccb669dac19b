#include "checker/prove/induction.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "checker/prove/generalize.h"
#include "checker/prove/testing.h"
#include "model/term/print.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr int kMaxDepth = 2;

constexpr int kMaxFailures = 2;
constexpr std::int64_t kStepWork = 3'000'000;
constexpr std::size_t kMaxMeasures = 4;

int trace_level() {
  static int l = getenv("AC_TRACE") ? atoi(getenv("AC_TRACE")) : 0;
  return l;
}
void trace(int level, Engine& e, const std::string& what, const Facts* f = nullptr) {
  if (trace_level() < level) return;
  fprintf(stderr, "[%ld/%ldk] %s\n", e.paths, e.terms.work() / 1000, what.c_str());
  if (f)
    for (auto& l : Printer()(*f)) fprintf(stderr, "      %s\n", l.c_str());
}

bool calls_same(const Clause& clause, const Call& call) {
  return call.argument[0][0].is(Head::Kind::Native) ||
         std::ranges::any_of(clause.facts.calls, [&](const Call& own) {
           return own.is_recursive() &&
                  (own.function == Call::Function::Reach ? own.argument[0] : own.argument)[0][0]->head ==
                      call.argument[0][0]->head;
         });
}

/// A measure on the argument of the first call of some function.
struct Rank {
  Call::Function function;
  Head head;
  Measure measure;

  bool operator==(const Rank&) const = default;

  [[nodiscard]] Term subject_in(const Clause& clause) const {
    for (const Call& call : clause.facts.calls) {
      if (call.function == function && call.argument[0][0]->head == head)
        return part_at(call.argument, measure.position);
    }
    return {};
  }
};

/// The ranks that are worth a try: those of honest arguments, then of other structures, then of integers.
std::vector<Rank> ranks_of(Engine& engine, const std::vector<const Clause*>& clauses) {
  using enum Measure::Kind;
  std::vector<Rank> ranks;
  for (const Clause* clause : clauses) {
    TermList subjects;
    std::vector<Call> calls = clause->facts.calls;
    std::erase_if(calls, [](const Call& call) { return call.function > Call::Function::Loop; });
    std::ranges::stable_partition(
        calls, [](const Call& call) { return call.argument[0][0].is(Head::Kind::Native); });
    for (const Call& call : calls) {
      const Summary& summary = summary_of(engine, clause->facts, call);
      for (const Position& at : summary.changing) {
        const Term subject = part_at(call.argument, at);
        const bool repeats = std::ranges::find(subjects, subject) != subjects.end();
        if (!subject || subject.is_ground() || repeats) continue;
        subjects.push_back(subject);
        for (const auto kind : shape_at(summary.argument, at)->is_range() ? std::vector{Value, Negation}
                                                                          : std::vector{Weight}) {
          const Rank rank{call.function, call.argument[0][0]->head, {kind, at}};
          if (std::ranges::find(ranks, rank) == ranks.end()) ranks.push_back(rank);
        }
      }
    }
  }
  std::ranges::stable_sort(ranks, {}, [](const Rank& rank) {
    return std::pair(rank.head.kind != Head::Kind::Native, rank.measure.kind != Weight);
  });
  return ranks;
}

}  // namespace

void Inductor::remember(const Facts& facts, std::vector<std::size_t> triggers) {
  Clause clause = make_clause(engine_->terms, resolved(*engine_, facts)).clause;
  if (triggers.empty()) triggers = triggers_of(clause);
  trace(2, *engine_, "theorem", &clause.facts);
  theorems_.push_back({std::move(clause), std::move(triggers)});
}

/// Proves as many of the group as it can. A clause counts only if all that its step rests on does.
void Inductor::induct(const std::vector<Hypothesis>& group, bool about_collisions, int depth, bool nested) {
  std::map<const Clause*, std::set<const Clause*>> premises;
  Cases residue;
  std::vector<const Clause*> owners;
  int failures = 0;
  for (const Hypothesis& goal : group) {
    if (proved_.contains(goal.clause->key.id())) continue;
    ContradictionSearch step = search();
    trace(2, *engine_, "induct on " + Printer()(goal.subject), &goal.clause->facts);
    Cases open;
    const auto defer = [&](Facts facts) {
      trace(3, *engine_, "  open", &facts);
      const bool moved_on =
          depth + 1 < kMaxDepth && std::ranges::any_of(facts.calls, [&](const Call& call) {
            return call.function <= Call::Function::Loop && !call.unfolded && !calls_same(*goal.clause, call);
          });
      open.push_back(std::move(facts));
      return nested || moved_on;
    };
    if (!within(*engine_, kStepWork, [&] { return step.induct(goal, group, defer); })) {
      trace(2, *engine_, "  failed");
      if (++failures == kMaxFailures) break;
      continue;
    }
    premises[goal.clause] = step.used();
    for (Facts& facts : open) {
      residue.push_back(std::move(facts));
      owners.push_back(goal.clause);
    }
  }
  if (!residue.empty()) {
    const std::vector<bool> done = refute(residue, about_collisions, depth + 1);
    for (std::size_t i = 0; i < done.size(); ++i) {
      if (!done[i]) premises.erase(owners[i]);
    }
  }
  for (std::size_t before = 0; std::exchange(before, premises.size()) != premises.size();) {
    for (auto entry = premises.begin(); entry != premises.end();) {
      const bool founded = std::ranges::all_of(entry->second, [&](const Clause* c) {
        return premises.contains(c) || proved_.contains(c->key.id());
      });
      entry = founded ? std::next(entry) : premises.erase(entry);
    }
  }
  for (const auto& [clause, unused] : premises) proved_.insert(clause->key.id());
}

void Inductor::prove_group(const std::vector<const Clause*>& clauses, bool about_collisions, int depth,
                           bool nested) {
  const auto is_proved = [&](const Clause* clause) { return proved_.contains(clause->key.id()); };
  std::vector<std::uint32_t> attempt{static_cast<std::uint32_t>(theorems_.size()), nested ? 1U : 0U};
  for (const Clause* clause : clauses) attempt.push_back(clause->key.id());
  if (!failed_.insert(attempt).second) return;
  std::size_t tries = 0;
  std::set<const Clause*> has_honest_rank;
  for (const Rank& rank : ranks_of(*engine_, clauses)) {
    const bool honest = rank.head.kind == Head::Kind::Native;
    std::vector<Hypothesis> group;
    for (const Clause* clause : clauses) {
      if (const Term subject = rank.subject_in(*clause))
        group.push_back({clause, rank.measure.kind, subject});
      // An honest argument is nearly always the right one.
      if (honest && rank.subject_in(*clause)) has_honest_rank.insert(clause);
    }
    const auto needs_it = [&](const Clause* clause) {
      return !is_proved(clause) && (honest || !has_honest_rank.contains(clause));
    };
    if (std::ranges::none_of(group, needs_it, &Hypothesis::clause)) continue;
    const std::size_t before = proved_.size();
    induct(group, about_collisions, depth, nested);
    if (proved_.size() == before && ++tries == kMaxMeasures) return;
  }
}

void Inductor::try_generalization(const Cases& cases, std::vector<bool>& done,
                                  const Generalization& generalize, bool about_collisions, int depth,
                                  bool nested) {
  std::vector<std::optional<Instance>> instances(cases.size());
  std::vector<const Clause*> clauses;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (!done[i]) instances[i] = generalize(cases[i]);
    if (!instances[i]) continue;
    const Clause& clause = instances[i]->clause;
    if (std::ranges::find(clauses, clause.key, &Clause::key) == clauses.end()) clauses.push_back(&clause);
  }
  trace(1, *engine_,
        "group of " + std::to_string(clauses.size()) + " at depth " + std::to_string(depth) +
            (nested ? " nested" : ""));
  prove_group(clauses, about_collisions, depth, nested);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (!instances[i] || !proved_.contains(instances[i]->clause.key.id())) continue;
    const auto use = [&](Path& path) {
      exclude(*engine_, path, instances[i]->clause, instances[i]->binding);
    };
    done[i] = cases_after(*engine_, cases[i], use, 0).has_value();
    if (!done[i]) trace(1, *engine_, "LOST", &cases[i]);
  }
}

std::vector<bool> Inductor::refute(const Cases& given, bool about_collisions, int depth) {
  Cases cases;
  std::vector<std::size_t> owners;
  for (std::size_t i = 0; i < given.size(); ++i) {
    for (Facts& facts : depth == 0 ? unwrap(*engine_, given[i]) : Cases{given[i]}) {
      if (depth == 0 && search().is_plainly_false(facts)) continue;
      cases.push_back(std::move(facts));
      owners.push_back(i);
    }
  }
  for (Facts& facts : cases) facts = resolved(*engine_, facts);
  trace(1, *engine_,
        "refute " + std::to_string(cases.size()) + " of " + std::to_string(given.size()) + " at depth " +
            std::to_string(depth));
  std::vector<bool> done(cases.size());
  const auto left = [&] {
    Cases open;
    for (std::size_t i = 0; i < cases.size(); ++i) {
      if (!done[i]) open.push_back(cases[i]);
    }
    return open;
  };
  const auto attempt = [&](const Generalization& generalize, bool nested = false) {
    if (std::ranges::count(done, false) == 0) return;
    try {
      try_generalization(cases, done, generalize, about_collisions, depth, nested);
    } catch (const Stuck& stuck) {  // NOLINT(bugprone-empty-catch): the next guess may do better.
      trace(1, *engine_, std::string("STUCK ") + stuck.what());
    }
  };
  const auto plain = [&](const Facts& facts) {
    const Facts kept = without_guards(facts);
    return about_collisions ? without_sources(kept) : shorten(tester_, without_hashing(kept));
  };
  const auto clause_of = [&](const Facts& facts) { return make_clause(engine_->terms, facts); };
  const Generalization as_it_is = [&](const Facts& facts) { return clause_of(plain(facts)); };
  std::map<const Facts*, Instance> minimal;
  const Generalization minimized = [&](const Facts& facts) {
    if (!minimal.contains(&facts)) {
      Instance start = as_it_is(facts).value();
      Instance least = clause_of(minimize(tester_, start.clause.facts));
      for (Term& value : least.binding) value = apply_binding(engine_->terms, value, start.binding);
      minimal[&facts] = std::move(least);
    }
    return minimal[&facts];
  };
  const auto widened = [&](auto widen) -> Generalization {
    return [&, widen](const Facts& facts) -> std::optional<Instance> {
      TermMap<Term> originals;
      const Instance start = as_it_is(facts).value();
      const auto wider = widen(tester_, start.clause.facts, originals);
      if (!wider) return std::nullopt;
      Instance made = clause_of(*wider);
      for (Term& value : made.binding)
        value = apply_binding(engine_->terms, originals.contains(value) ? originals[value] : value,
                              start.binding);
      return made;
    };
  };

  attempt(widened(unalias));
  if (depth == 0) attempt(as_it_is);
  const auto is_false = [&](const Facts& facts) {
    const bool found = tester_.test(facts) == Tester::Outcome::Example;
    if (found) trace(1, *engine_, "false", &facts);
    return found;
  };
  const auto unfold_further = [&] {
    for (std::size_t i = 0; i < cases.size(); ++i) done[i] = done[i] || search().refutes(cases[i]);
  };
  if (std::ranges::none_of(left(), is_false)) {
    if (about_collisions) attempt(widened(backward));
    if (depth < kMaxDepth && discover && !left().empty() && discover(left(), depth)) {
      for (std::size_t i = 0; i < cases.size(); ++i) done[i] = done[i] || search().is_plainly_false(cases[i]);
      attempt(as_it_is);
    }
    attempt(minimized);
    attempt(widened(loosen));
    unfold_further();
    if (depth == 0) attempt([&](const Facts& facts) { return clause_of(tidy(facts)); });
    if (depth + 1 < kMaxDepth) attempt(as_it_is, true);
  }
  std::vector<bool> answers(given.size(), true);
  for (std::size_t i = 0; i < cases.size(); ++i) answers[owners[i]] = answers[owners[i]] && done[i];
  return answers;
}

}  // namespace authcheck::checker::prover
