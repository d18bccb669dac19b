#include "checker/trusted/kernel/kernel.h"

#include <algorithm>

#include "model/base/overloaded.h"

namespace authcheck::checker {

using namespace logic;

namespace {

/// No sequence of measures of one length falls for ever.
Term is_smaller(Args new_one, Args old_one, Theory& theory) {
  if (new_one.empty()) return theory.boolean(false);
  return (0 <= new_one[0] && new_one[0] < old_one[0]) ||
         (equal(new_one[0], old_one[0]) && is_smaller(new_one.subspan(1), old_one.subspan(1), theory));
}

void require_well_formed(const Lemma& lemma, std::size_t measures) {
  require_variables(lemma.parameters);
  bool fits = lemma.claim && lemma.claim->sort == Sort::Bool && lemma.measure.size() == measures &&
              std::ranges::all_of(lemma.measure, [](Term part) { return part->sort == Sort::Int; });
  if (!fits) throw Malformed("a lemma is not well formed");
  Terms statement = lemma.measure;
  statement.push_back(lemma.claim);
  walk(statement, [&](Term part) {
    if (part.is(Op::Variable) && std::ranges::count(lemma.parameters, part) == 0)
      throw Malformed("a lemma has a free variable");
  });
}

}  // namespace

std::size_t Kernel::propose(std::vector<Lemma> group) {
  const std::size_t first = entries_.size();
  for (const Lemma& lemma : group) require_well_formed(lemma, group[0].measure.size());
  for (Lemma& lemma : group) {
    if (lemma.by_bits) {
      for (const Term parameter : lemma.parameters) lemma.claim = implies(is_word(parameter), lemma.claim);
    }
  }
  for (Lemma& lemma : group) entries_.push_back({std::move(lemma), first, first + group.size()});
  return first;
}

std::optional<Proved> Kernel::prove(const obligations::Goal& goal, const std::vector<Instance>& uses) {
  const Entry last{{.claim = goal.formula(), .uses = uses}, entries_.size(), entries_.size()};
  return follows({}, last) ? std::optional(Proved(goal)) : std::nullopt;
}

bool Kernel::holds(std::size_t lemma) { return follows({entries_.at(lemma).first}, {}); }

/// By induction on the measures, the lemmas of a group hold if each follows from its instances. Those cite
/// only earlier groups.
bool Kernel::follows(std::set<std::size_t> cited, const std::optional<Entry>& goal) try {
  std::vector<Query> queries;
  const auto ask_about = [&](const Entry& entry) {
    Query& query = queries.emplace_back(Query{{!entry.lemma.claim}, entry.lemma.by_bits});
    if (query.over_bits) return;
    for (const Instance& use : entry.lemma.uses) {
      query.facts.push_back(formula(use, entry));
      if (const auto* theorem = std::get_if<Instance::Theorem>(&use.of))
        cited.insert(entries_[theorem->number].first);
    }
  };
  if (goal) ask_about(*goal);
  std::vector<std::size_t> groups;
  while (!cited.empty()) {
    const std::size_t first = cited.extract(*cited.rbegin()).value();
    if (proved_.contains(first)) continue;
    groups.push_back(first);
    for (std::size_t i = first; i < entries_[first].end; ++i) ask_about(entries_[i]);
  }
  if (!solver_->are_unsatisfiable(std::move(queries))) return false;
  proved_.insert(groups.begin(), groups.end());
  return true;
} catch (const Malformed&) {
  return false;
}

Term Kernel::formula(const Instance& use, const Entry& user) const {
  Theory& theory = user.lemma.claim.theory();
  const auto cited = [&](std::size_t number, std::size_t end) -> const Lemma& {
    if (number >= end) throw Malformed("a lemma is cited before it is stated");
    return entries_[number].lemma;
  };
  const auto at_use = [&](const Lemma& lemma, Term term) {
    return substitute(term, lemma.parameters, use.args);
  };
  const Term made = match(
      use.of, [&](const Axiom* axiom) { return instantiate(axiom_named(axiom->name), use.args); },
      [&](Instance::Theorem theorem) {
        const Lemma& lemma = cited(theorem.number, user.first);
        return at_use(lemma, lemma.claim);
      },
      [&](Instance::Hypothesis hypothesis) {
        const Lemma& lemma = cited(user.first + std::min(hypothesis.place, user.end), user.end);
        Terms measure;
        for (const Term part : lemma.measure) measure.push_back(at_use(lemma, part));
        return implies(is_smaller(measure, user.lemma.measure, theory), at_use(lemma, lemma.claim));
      });
  if (made->theory != &theory) throw Malformed("an instance is of another theory");
  return made;
}

}  // namespace authcheck::checker
