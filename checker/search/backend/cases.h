// Finds the instances for a goal of a backend: by cases, and else by induction on the list that it is about.
#pragma once

#include "checker/search/backend/lists.h"
#include "checker/search/backend/numerals.h"
#include "checker/search/invariants/contracts.h"

namespace authcheck::checker::search {

class Cases {
 public:
  /// All the goals have been derived.
  Cases(logic::Theory& theory, Kernel& kernel);

  std::optional<std::vector<Instance>> prove(const obligations::Goal& goal);

  Context context;
  /// The claim at which the last search has stopped. None if it has run out of steps.
  std::optional<obligations::Goal::Step> open;
  bool has_met_recursion = false;  ///< Whether the case in which it has stopped has a recursive call.

 private:
  /// What is being proved. Each may use the lemmas of the later ones, and only a goal unfolds calls by
  /// itself.
  enum class Task : std::uint8_t { Goal, Packing, Numeral };

  Ghosts::Search for_lemma(Task task);
  bool follow(Path& path, std::span<const obligations::Goal::Step> steps);
  bool settle(Path& path, int unfoldings);
  std::optional<std::vector<Instance>> by_cases(const obligations::Goal& goal);
  std::optional<Instance> by_induction(const obligations::Goal& goal);

  Lattice lattice_;
  ShapeLaws laws_{context, lattice_};
  Contracts contracts_{context, lattice_, laws_};
  ListLaws lists_{context};
  Numerals numerals_;
  Task task_ = Task::Goal;
};

/// A lemma by induction on `list`, with the hypothesis where its parameters are `smaller`.
struct ListInduction {
  Terms parameters, smaller;
  Term list, premise, conclusion;
  /// Instances of axioms and of lemmas. One recursive call that the conclusion needs to end is unfolded
  /// besides.
  std::vector<Instance> known;
  std::function<bool(Path&)> advise;  ///< If set, it may push what it likes before each split.

  /// Gives its number, if it is found to hold.
  std::optional<std::size_t> propose(Context& context) const;
};

/// What an instance of an axiom or of an earlier lemma says.
Term statement(Context& context, const Instance& instance);
/// The same formula, in a form that a path asks about and does not simply deny. So its `advise` gets a say.
inline Term as_question(Term formula) {
  const Term one = formula.theory().immediate(1);
  return equal(ite(formula, one, formula.theory().immediate(0)), one);
}
inline Term tail_of(Term list) { return field(logic::kCons, 1, list); }

}  // namespace authcheck::checker::search
