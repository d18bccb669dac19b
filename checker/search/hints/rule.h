// A lemma that a proof may use. It is proved only once one does.
#pragma once

#include "checker/search/path/context.h"

namespace authcheck::checker::search {

struct Rule {
  using Source = decltype(Instance::of);

  Terms parameters;
  Term premise, conclusion;
  std::function<std::optional<Source>()> prove;  ///< Empty once it has been tried.
  std::optional<Source> of;
  Terms defaults;  ///< For the parameters that no call gives. A hypothesis keeps those of its lemma.

  [[nodiscard]] Term at(Term term, const Terms& values) const { return substitute(term, parameters, values); }
  [[nodiscard]] bool has_failed() const { return !prove && !of; }
  bool holds();
};

/// That the measure is smaller at these values of the parameters, as the kernel has it.
Term falls(const Terms& measure, const Terms& parameters, const Terms& values);
/// The lemma over new variables, for wherever the measure is smaller than at its own.
Rule hypothesis_of(const Rule& lemma, const Terms& measure, Context& context);
/// The call of which `Ends`, `Real` or `Rank` speaks.
inline Term call_under(Term about) { return about.theory().make({Op::Call, about->symbol}, about->args); }

}  // namespace authcheck::checker::search
