#include "checker/search/summaries/summary.h"
#include "checker/search/path/trace.h"

namespace authcheck::checker::search {

using namespace logic;

void add_forms(Term result, std::vector<Number>& forms, int depth) {
  constexpr int kDeepest = 3;
  if (is_tuple(result)) {
    for (const Term part : result->args) add_forms(part, forms, depth);
    return;
  }
  const bool is_wrapper = is_outcome(result) && depth < kDeepest;
  forms.push_back(is_wrapper ? result.theory().layout(result->symbol) : Number{-1});
  if (is_wrapper && result->symbol != kRaised) add_forms(result[0], forms, depth + 1);
}

Terms Summary::sample(Path& path) const {
  Terms values;
  for (const Term subject : subjects_)
    values.push_back(subject.is(Op::Call) ? path.value(subject) : path.resolve(subject));
  return values;
}

bool Summary::covers(Path& path, const Case& one, const Terms& sample) const {
  const auto values = match(path, one.pattern, sample, one.property);
  if (!values || one.choice.is_null()) return values.has_value();
  Terms args{one.choice};
  for (const std::size_t index : one.chosen) args.push_back((*values)[index]);
  path.note("choice", std::move(args));
  return true;
}

bool Summary::widen(Path& path, const Key& key, const Terms& sample, const Style& style) {
  constexpr std::size_t kMostCases = 12;
  constexpr int kMostJoins = 16;
  auto own = std::ranges::find(cases, key, &Case::key);
  Pattern wider = widened(own == cases.end() ? nullptr : &own->pattern, path, sample, style);
  if (own == cases.end()) own = cases.insert(own, {key});
  own->pattern = std::move(wider);
  state(*own);
  trace(Detail::Cases, "  now ", own->formula);
  return cases.size() <= kMostCases && own->pattern.joins <= kMostJoins;
}

/// A variable that stands for a whole subject is replaced by it, and the others are chosen.
void Summary::state(Case& one) const {
  Theory& theory = context_->theory;
  const Pattern& pattern = one.pattern;
  Terms images = pattern.variables;
  Terms chosen;
  one.chosen.clear();
  for (std::size_t i = 0; i < images.size(); ++i) {
    const auto place =
        static_cast<std::size_t>(std::ranges::find(pattern.values, images[i]) - pattern.values.begin());
    place < subjects_.size() ? void(images[i] = subjects_[place])
                             : (one.chosen.push_back(i), chosen.push_back(images[i]));
  }
  // What makes a variable a list comes first, and shapes come after the equations that say of what.
  Terms parts = pattern.facts;
  const auto first = std::ranges::find_if(parts, [](Term fact) { return !fact.is(Op::IsList); });
  Terms equations;
  for (std::size_t i = 0; i < subjects_.size(); ++i)
    equations.push_back(equal(subjects_[i], pattern.values[i]));
  parts.insert(first, equations.begin(), equations.end());
  one.property = substitute(all_of(theory, parts), pattern.variables, images);

  one.choice = {};
  const Symbol symbol = chosen.empty() ? 0 : theory.choose(premise.variables, chosen, one.property);
  for (Symbol i = 0; i < chosen.size(); ++i) {
    const Term call = theory.make({Op::Call, symbol + i}, premise.variables);
    if (i == 0) one.choice = call;
    images[one.chosen[i]] = named(call);
  }
  one.formula = substitute(all_of(theory, parts), pattern.variables, images);
  one.calls.clear();
  for (std::size_t i = subjects_.size(); i < pattern.values.size(); i += 2)
    one.calls.push_back(substitute(pattern.values[i], pattern.variables, images));
}

Term Summary::conclusion() const {
  Terms formulas;
  for (const Case& one : cases) formulas.push_back(one.formula);
  return one_of(context_->theory, formulas);
}

Use Summary::use(Terms values) const {
  if (lemma) return context_->use({Instance::Theorem{*lemma}, std::move(values)});
  return context_->use({Instance::Hypothesis{0}, std::move(values)});
}

void Summary::propose(Term also, Terms measure, const Uses& uses) {
  const Term claim = implies(all_of(context_->theory, premise.facts), also && conclusion());
  lemma = context_->propose(premise.variables, claim, std::move(measure), uses);
}

}  // namespace authcheck::checker::search
