#include "checker/search/invariants/surroundings.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool is_not_linear(Term term) { return term->op >= Op::Times && term->op <= Op::Power; }

/// If all the atoms of the sum but one have images, that one gets its own from what the sum equals.
void solve(Term sum, Term general, TermMap<Term>& images) {
  Linear row(sum);
  std::erase_if(row.parts, [&](const auto& part) { return images.contains(part.first); });
  if (row.parts.size() != 1) return;
  const auto [atom, factor] = row.parts[0];
  if (factor == 1 || factor == -1)
    images.emplace(atom, factor * (general - translated(sum - factor * atom, images)));
}

}  // namespace

Terms surroundings(const Sample& sample, const Terms& quantities) {
  Path& path = sample.path;
  TermMap<Term> images;
  for (int round = 0; round < 2; ++round) {
    for (const Term general : quantities) {
      if (const Term sum = path.value(sample.at(general))) solve(sum, general, images);
    }
  }
  Terms facts;
  const auto add = [&](Term fact) {
    if (fact && has_part(fact, is_not_linear)) facts.push_back(fact);
  };
  for (const auto& [term, value] : path.applications()) {
    const Term image = is_not_linear(term) ? translated(term, images) : Term();
    if (image.is_null()) continue;
    const Term sum = path.resolve(value);
    const Term known = translated(sum, images);
    known ? add(equal(image, known)) : solve(sum, image, images);
    const Range range = known ? Range{} : path.arithmetic().range(Linear(sum));
    if (range.low > kMinInt) add(range.low <= image);
    if (range.high < kMaxInt) add(image <= range.high);
  }
  for (const Term row : path.arithmetic().not_negative()) add(translated(0 <= row, images));
  for (const Term row : path.arithmetic().not_zero()) add(translated(!equal(row, 0), images));
  return facts;
}

}  // namespace authcheck::checker::search
