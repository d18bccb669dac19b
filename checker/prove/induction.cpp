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
constexpr int kTestEffort = 200;
constexpr std::size_t kMaxMeasures = 4;

int trace_level() { static int l = getenv("AC_TRACE") ? atoi(getenv("AC_TRACE")) : 0; return l; }
void trace(int level, Engine& e, const std::string& what, const Facts* f = nullptr) {
  if (trace_level() < level) return;
  fprintf(stderr, "[%ld] %s\n", e.paths, what.c_str());
  if (f) for (auto& l : Printer()(*f)) fprintf(stderr, "      %s\n", l.c_str());
}

/// A measure on the argument of the first call of some function.
struct Rank {
  Call::Function function;
  Head head;
  Measure measure;

  bool operator==(const Rank&) const = default;

  [[nodiscard]] Term subject_in(const Clause& clause) const {
    for (const Call& call : clause.facts.calls) {
      if (call.function == function && call.argument[0][0]->head == head) return part_at(call.argument, measure.position);
    }
    return {};
  }
};

/// The ranks that are worth a try, those of the honest arguments first.
std::vector<Rank> ranks_of(const std::vector<const Clause*>& clauses) {
  std::vector<Rank> ranks;
  std::vector<std::pair<const Clause*, Term>> subjects;
  const auto add = [&](const Clause* clause, const Call& call) {
    const std::function<void(Term, Position)> look = [&](Term value, Position at) {
      if (value.is_ground()) return;
      if (value.is(Term::Kind::Compound) && (value->label.empty() || value->head.is_function())) {
        for (std::size_t i = 0; i < value->parts.size(); ++i) {
          at.push_back(i);
          look(value[i], at);
          at.pop_back();
        }
        return;
      }
      if (std::ranges::find(subjects, std::pair{clause, value}) != subjects.end()) return;
      subjects.emplace_back(clause, value);
      using enum Measure::Kind;
      for (const auto kind : value.is_integer() ? std::vector{Value, Negation} : std::vector{Weight}) {
        const Rank rank{call.function, call.argument[0][0]->head, {kind, at}};
        if (std::ranges::find(ranks, rank) == ranks.end()) ranks.push_back(rank);
      }
    };
    look(call.argument, {});
  };
  for (const bool honest : {true, false}) {
    for (const Clause* clause : clauses) {
      for (const Call& call : clause->facts.calls) {
        if (call.function <= Call::Function::Loop && call.argument[0][0].is(Head::Kind::Native) == honest) add(clause, call);
      }
    }
  }
  // Structures before integers, and what a function is given before what it has captured.
  std::ranges::stable_sort(ranks, {}, [](const Rank& rank) {
    const Position& at = rank.measure.position;
    return std::pair(at.size() > 2 && at[1] == 0, rank.measure.kind != Measure::Kind::Weight);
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
  for (const Hypothesis& goal : group) {
    ContradictionSearch step = search();
    trace(2, *engine_, "induct on " + Printer()(goal.subject), &goal.clause->facts);
    Cases open = step.induct(goal, group);
    for (auto& f : open) trace(3, *engine_, "  open", &f);
    if (!open.empty()) trace(2, *engine_, "  left " + std::to_string(open.size()));
    if (!open.empty() && !nested) {
      if (premises.empty() && group.size() > 8 && &goal == &group[2]) return;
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
      const bool founded = std::ranges::all_of(entry->second, [&](const Clause* c) { return premises.contains(c) || proved_.contains(c->key.id()); });
      entry = founded ? std::next(entry) : premises.erase(entry);
    }
  }
  for (const auto& [clause, unused] : premises) proved_.insert(clause->key.id());
}

void Inductor::prove_group(const std::vector<const Clause*>& clauses, bool about_collisions, int depth, bool nested) {
  const auto is_proved = [&](const Clause* clause) { return proved_.contains(clause->key.id()); };
  std::vector<std::uint32_t> attempt{static_cast<std::uint32_t>(theorems_.size()), nested ? 1U : 0U};
  for (const Clause* clause : clauses) attempt.push_back(clause->key.id());
  if (!failed_.insert(attempt).second) return;
  std::size_t tries = 0;
  for (const Rank& rank : ranks_of(clauses)) {
    std::vector<Hypothesis> group;
    for (const Clause* clause : clauses) {
      if (const Term subject = rank.subject_in(*clause)) group.push_back({clause, rank.measure.kind, subject});
    }
    if (std::ranges::all_of(group, is_proved, &Hypothesis::clause)) continue;
    const std::size_t before = proved_.size();
    induct(group, about_collisions, depth, nested);
    // The honest argument is nearly always the right one.
    const bool honest = rank.head.kind == Head::Kind::Native;
    if (proved_.size() == before && (tries += honest || nested ? kMaxMeasures - 1 : 1) >= kMaxMeasures - (honest || nested ? 1 : 0) &&
        group.size() == clauses.size()) {
      return;
    }
  }
}

void Inductor::try_generalization(const Cases& cases, std::vector<bool>& done, const Generalization& generalize,
                                  bool about_collisions, int depth, bool nested) {
  std::vector<std::optional<Instance>> instances(cases.size());
  std::vector<const Clause*> clauses;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (!done[i]) instances[i] = generalize(cases[i]);
    if (!instances[i]) continue;
    const Clause& clause = instances[i]->clause;
    if (std::ranges::find(clauses, clause.key, &Clause::key) == clauses.end()) clauses.push_back(&clause);
  }
  trace(1, *engine_, "group of " + std::to_string(clauses.size()) + " at depth " + std::to_string(depth) + (nested ? " nested" : ""));
  prove_group(clauses, about_collisions, depth, nested);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (!instances[i] || !proved_.contains(instances[i]->clause.key.id())) continue;
    const auto use = [&](Path& path) { exclude(*engine_, path, instances[i]->clause, instances[i]->binding); };
    done[i] = cases_after(*engine_, cases[i], use, 0).has_value();
    if (!done[i]) trace(1, *engine_, "LOST", &cases[i]);
  }
}

std::vector<bool> Inductor::refute(const Cases& given, bool about_collisions, int depth) {
  Cases cases;
  std::vector<std::size_t> owners;
  for (std::size_t i = 0; i < given.size(); ++i) {
    for (Facts& facts : depth == 0 ? search().simplify(given[i]) : Cases{given[i]}) {
      if (depth == 0 && search().refutes(facts)) continue;
      // What was unfolded here will be again, inside the induction.
      if (depth == 0) {
        cases.push_back(given[i]);
        owners.push_back(i);
        break;
      }
      cases.push_back(std::move(facts));
      owners.push_back(i);
    }
  }
  for (Facts& facts : cases) facts = resolved(*engine_, facts);
  trace(1, *engine_, "refute " + std::to_string(cases.size()) + " of " + std::to_string(given.size()) + " at depth " + std::to_string(depth));
  std::vector<bool> done(cases.size());
  const auto left = [&] {
    Cases open;
    for (std::size_t i = 0; i < cases.size(); ++i) {
      if (!done[i]) open.push_back(cases[i]);
    }
    return open;
  };
  const auto attempt = [&](const Generalization& generalize, bool nested = false) {
    if (std::ranges::count(done, false) > 0) try_generalization(cases, done, generalize, about_collisions, depth, nested);
  };
  const auto plain = [&](const Facts& facts) { return about_collisions ? without_sources(tidy(facts)) : without_hashing(tidy(facts)); };
  const auto clause_of = [&](const Facts& facts) { return make_clause(engine_->terms, facts); };
  const Generalization as_it_is = [&](const Facts& facts) { return clause_of(plain(facts)); };
  std::map<const Facts*, Instance> minimal;
  const Generalization minimized = [&](const Facts& facts) {
    if (!minimal.contains(&facts)) {
      Instance start = as_it_is(facts).value();
      Instance least = clause_of(minimize(unfolder_, start.clause.facts));
      for (Term& value : least.binding) value = apply_binding(engine_->terms, value, start.binding);
      minimal[&facts] = std::move(least);
    }
    return minimal[&facts];
  };
  const Generalization from_the_end = [&](const Facts& facts) -> std::optional<Instance> {
    TermMap<Term> originals;
    const Instance start = as_it_is(facts).value();
    const auto turned = backward(*engine_, unfolder_, start.clause.facts, originals);
    if (!turned) return std::nullopt;
    Instance made = clause_of(*turned);
    for (Term& value : made.binding) value = apply_binding(engine_->terms, originals.contains(value) ? originals[value] : value, start.binding);
    return made;
  };

  if (depth == 0) attempt(as_it_is);
  const auto is_false = [&](const Facts& facts) {
    const bool found = has_example(unfolder_, facts, kTestEffort);
    if (found) trace(1, *engine_, "false", &facts);
    return found;
  };
  if (std::ranges::none_of(left(), is_false)) {
    if (about_collisions) attempt(from_the_end);
    if (depth < kMaxDepth && discover && !left().empty() && discover(left(), depth)) {
      for (std::size_t i = 0; i < cases.size(); ++i) done[i] = done[i] || search().refutes(cases[i]);
      attempt(as_it_is);
    }
    attempt(minimized);
    if (depth == 0) attempt([&](const Facts& facts) { return clause_of(tidy(facts)); });
    if (depth + 1 < kMaxDepth) attempt(as_it_is, true);
  }
  std::vector<bool> answers(given.size(), true);
  for (std::size_t i = 0; i < cases.size(); ++i) answers[owners[i]] = answers[owners[i]] && done[i];
  return answers;
}

}  // namespace authcheck::checker::prover
