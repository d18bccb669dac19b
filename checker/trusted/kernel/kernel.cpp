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
  return follows(last) ? std::optional(Proved(goal)) : std::nullopt;
}

/// By induction on the measures, the lemmas of a group hold if each follows from its instances.
bool Kernel::holds(std::size_t lemma) {
  const auto [first, end] = std::pair(entries_.at(lemma).first, entries_[lemma].end);
  if (!entries_[first].holds) {
    bool all = true;
    for (std::size_t i = first; all && i < end; ++i) all = follows(entries_[i]);
    entries_[first].holds = all;
  }
  return *entries_[first].holds;
}

bool Kernel::follows(const Entry& entry) try {
  const Lemma& lemma = entry.lemma;
  if (lemma.by_bits) return solver_->holds_of_words(lemma.claim);
  Terms facts{!lemma.claim};
  for (const Instance& use : lemma.uses) facts.push_back(formula(use, entry));
  const auto is_sound = [&](const Instance& use) {
    const auto* theorem = std::get_if<Instance::Theorem>(&use.of);
    return theorem == nullptr || holds(theorem->number);
  };
  return std::ranges::all_of(lemma.uses, is_sound) && solver_->is_unsatisfiable(facts);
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
