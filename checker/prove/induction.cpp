#include "checker/prove/induction.h"

#include <algorithm>

#include "checker/prove/driver.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr int kMaxFailures = 2;
constexpr int kMaxRanks = 4;
constexpr std::int64_t kStepWork = 2'500'000;

/// A measure on the argument of the first call of some function.
struct Rank {
  Call::Function function;
  Head head;
  std::optional<Measure::Kind> measure;  ///< See `Hypothesis`.
  Position position;

  bool operator==(const Rank&) const = default;

  [[nodiscard]] Term subject_in(Engine& engine, const Clause& clause) const {
    const TermList resting = resting_values(engine, clause.facts);
    for (const Call& call : clause.facts.calls) {
      if (call.function == function && code_of(call) == head && !rests(call, resting))
        return part_at(call.argument, position);
    }
    return {};
  }
};

/// The ranks that are worth a try: those of honest arguments, then of other structures, then of integers.
std::vector<Rank> ranks_of(Engine& engine, const std::vector<const Clause*>& clauses) {
  using enum Measure::Kind;
  std::vector<Rank> ranks;
  const auto add = [&](const Rank& rank) {
    if (std::ranges::find(ranks, rank) == ranks.end()) ranks.push_back(rank);
  };
  for (const Clause* clause : clauses) {
    TermList subjects;
    std::vector<Call> calls = clause->facts.calls;
    std::erase_if(calls, [](const Call& call) { return call.function > Call::Function::Loop; });
    std::stable_partition(calls.begin(), calls.end(), is_honest);
    for (const Call& call : calls) {
      const Summary& summary = summary_of(engine, clause->facts, call);
      if (summary.shrinks_indirectly) add({call.function, code_of(call)});
      for (const Position& at : summary.changing) {
        const Term subject = part_at(call.argument, at);
        const bool repeats = std::ranges::find(subjects, subject) != subjects.end();
        if (!subject || subject.is_ground() || repeats) continue;
        subjects.push_back(subject);
        for (const auto kind : shape_at(summary.argument, at)->is_range() ? std::vector{Value, Negation}
                                                                          : std::vector{Weight}) {
          add({call.function, code_of(call), kind, at});
        }
      }
    }
  }
  std::ranges::stable_sort(ranks, {}, [](const Rank& rank) {
    return std::pair(rank.head.kind != Head::Kind::Native, rank.measure.value_or(Weight) != Weight);
  });
  return ranks;
}

}  // namespace

bool would_exclude(Engine& engine, const std::vector<Instance>& instances, const Facts& facts) {
  const auto use = [&](Path& path) {
    for (auto [clause, binding] : instances) {
      if (std::ranges::all_of(binding, &Term::operator bool) || complete(engine, path, clause, binding, 1))
        exclude(engine, path, clause, binding);
    }
  };
  return cases_after(engine, facts, use, 0).has_value();
}

Cases Agenda::left() const {
  Cases open;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (!done[i]) open.push_back(cases[i]);
  }
  return open;
}

void Inductor::remember(const Facts& facts, Occasion occasion) {
  Clause clause = make_clause(engine_->terms, resolved(*engine_, facts)).clause;
  std::vector<std::size_t> triggers;
  for (std::size_t index = 0; index < clause.facts.calls.size(); ++index) {
    if (clause.facts.calls[index].is_recursive()) triggers.push_back(index);
  }
  if (occasion == Occasion::SomeCalls) triggers = triggers_of(clause);
  knowledge_.theorems.push_back({std::move(clause), std::move(triggers), occasion != Occasion::AllPremises});
}

/// Proves as many of the group as it can. A clause counts only if all that its step rests on does.
void Inductor::induct(const std::vector<Hypothesis>& group, const Subgoals& subgoals) {
  std::map<const Clause*, std::set<const Clause*>> premises;
  Cases residue;
  std::vector<const Clause*> owners;
  int failures = 0;
  for (const Hypothesis& goal : group) {
    if (is_proved(goal.clause) || is_hopeless(goal.clause)) continue;
    ContradictionSearch step = search();
    Cases open;
    const auto defer = [&](const Facts& facts, bool early) {
      if (!early && std::ranges::none_of(facts.calls, can_unfold)) hopeless_.insert(goal.clause->key.id());
      if (is_hopeless(goal.clause) || !subgoals.accept(*goal.clause, facts, early)) return false;
      open.push_back(facts);
      return true;
    };
    const Recourse recourse{std::bind_front(subgoals.prepare, std::cref(*goal.clause)),
                            std::bind_front(subgoals.learn, std::cref(*goal.clause)), defer};
    if (!within(*engine_, kStepWork, [&] { return step.induct(goal, group, recourse); })) {
      if (++failures == kMaxFailures) break;
      continue;
    }
    premises[goal.clause] = step.used();
    residue.insert(residue.end(), open.begin(), open.end());
    owners.resize(residue.size(), goal.clause);
  }
  const auto keep_founded = [&] {
    for (std::size_t before = 0; std::exchange(before, premises.size()) != premises.size();) {
      const auto is_founded = [&](const Clause* clause) {
        return premises.contains(clause) || is_proved(clause);
      };
      for (auto entry = premises.begin(); entry != premises.end();) {
        entry = std::ranges::all_of(entry->second, is_founded) ? std::next(entry) : premises.erase(entry);
      }
    }
  };
  keep_founded();
  if (!residue.empty() && !premises.empty()) {
    const std::vector<bool> done = subgoals.refute(residue);
    for (std::size_t i = 0; i < owners.size(); ++i) {
      if (!done[i]) premises.erase(owners[i]);
    }
    keep_founded();
  }
  for (const auto& [clause, unused] : premises) proved_.insert(clause->key.id());
}

void Inductor::prove_group(const std::vector<const Clause*>& clauses, const Subgoals& subgoals) {
  int tries = 0;
  // An honest argument is nearly always the right one, so a clause that has one is tried on no other.
  std::set<const Clause*> has_honest_rank;
  for (const Rank& rank : ranks_of(*engine_, clauses)) {
    const bool honest = rank.head.kind == Head::Kind::Native;
    std::vector<Hypothesis> group;
    for (const Clause* clause : clauses) {
      const Term subject = rank.subject_in(*engine_, *clause);
      if (subject) group.push_back({clause, rank.measure, subject});
      if (subject && honest) has_honest_rank.insert(clause);
    }
    const auto needs_it = [&](const Clause* clause) {
      return !is_proved(clause) && !is_hopeless(clause) && (honest || !has_honest_rank.contains(clause));
    };
    if (std::ranges::none_of(group, needs_it, &Hypothesis::clause)) continue;
    const std::size_t before = proved_.size();
    induct(group, subgoals);
    if (proved_.size() == before && ++tries == kMaxRanks) return;
  }
}

void Inductor::attempt(Agenda& agenda, const Generalization& generalize,
                       const std::function<bool(Term)>& worth_a_try, const Subgoals& subgoals) {
  std::vector<std::optional<Instance>> instances(agenda.cases.size());
  std::vector<const Clause*> clauses;
  for (std::size_t i = 0; i < instances.size(); ++i) {
    std::optional<Instance>& instance = instances[i];
    if (!agenda.done[i]) instance = generalize(agenda.cases[i]);
    if (instance && std::ranges::find(clauses, instance->clause.key, &Clause::key) == clauses.end())
      clauses.push_back(&instance->clause);
  }
  TermList keys;
  for (const Clause* clause : clauses) keys.push_back(clause->key);
  if (clauses.empty() || !worth_a_try(engine_->terms.tuple(keys))) return;
  for (const Clause& clause : agenda.proved) {
    if (std::ranges::find(clauses, clause.key, &Clause::key) == clauses.end()) clauses.push_back(&clause);
  }
  prove_group(clauses, subgoals);
  for (std::size_t i = 0; i < instances.size(); ++i) {
    const std::optional<Instance>& instance = instances[i];
    if (!instance || !is_proved(&instance->clause)) continue;
    agenda.done[i] = would_exclude(*engine_, {*instance}, agenda.cases[i]);
    if (std::ranges::find(agenda.proved, instance->clause.key, &Clause::key) == agenda.proved.end())
      agenda.proved.push_back(instance->clause);
  }
}

}  // namespace authcheck::checker::prover
