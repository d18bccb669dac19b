// A proved lemma, or the hypothesis of an induction, and the calls at which it is worth an instance.
#pragma once

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

struct Rule {
  decltype(Instance::of) of;
  Terms parameters;
  Term premise, conclusion;
  Terms defaults;  ///< For the parameters that no call gives. A hypothesis keeps those of its lemma.

  [[nodiscard]] Term at(Term term, const Terms& values) const { return substitute(term, parameters, values); }
};

struct Occurrence {
  Terms values;  ///< Of the parameters.
  Term is_it;    ///< That the rule's calls, at these values, are those from which they were read.
  int latest;    ///< Among those calls, the one of the highest generation.
};

/// The ways to read all its parameters off the arguments of calls on the path.
std::vector<Occurrence> occurrences(Path& path, const Rule& rule);

}  // namespace authcheck::checker::search
