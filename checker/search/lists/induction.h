// Induction along a list, for a lemma that is guessed whole.
#pragma once

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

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

/// Proposes a lemma that the path has shown with the hypothesis at the tail of the list.
std::size_t propose_along(Term list, Terms parameters, Term claim, Path& path);
/// Takes a step of `whole`, if there is one. The same step has to show that `part` ends too, or is real, and
/// then the claim.
bool shows_in_step(Path& path, Term whole, Term part, Op flag, Term claim);
/// For `Path::advise`. The laws of evidence need all that a reader does, and not a summary of it.
bool look_into_reader(Path& path, Term question);
/// The call of which `Ends` or `Real` speaks.
inline Term call_in(Term about) { return about.theory().make({Op::Call, about->symbol}, about->args); }

}  // namespace authcheck::checker::search
