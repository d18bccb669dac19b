#include "checker/search/hints/rule.h"

namespace authcheck::checker::search {

using namespace logic;

bool Rule::holds() {
  if (prove) of = prove(), prove = nullptr;
  return of.has_value();
}

Term falls(const Terms& measure, const Terms& parameters, const Terms& values) {
  Term smaller = measure.at(0).theory().boolean(false);
  for (std::size_t i = measure.size(); i-- > 0;) {
    const Term now = substitute(measure[i], parameters, values);
    smaller = (0 <= now && now < measure[i]) || (equal(now, measure[i]) && smaller);
  }
  return smaller;
}

Rule hypothesis_of(const Rule& lemma, const Terms& measure, Context& context) {
  Terms others;
  for (const Term one : lemma.parameters) others.push_back(context.fresh(one->sort, one->text));
  return {.parameters = others,
          .premise = falls(measure, lemma.parameters, others) && lemma.at(lemma.premise, others),
          .conclusion = lemma.at(lemma.conclusion, others),
          .of = Instance::Hypothesis{0},
          .defaults = lemma.parameters};
}

}  // namespace authcheck::checker::search
