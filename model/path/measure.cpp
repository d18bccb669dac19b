#include "model/path/measure.h"

namespace authcheck::symbolic {

std::vector<Measure> measures_of(const Shape* shape) {
  std::vector<Measure> measures{{Measure::Kind::Weight, {}}};
  for (const Position& position : open_positions(shape)) {
    const Shape* part = shape_at(shape, position);
    if (part->is_range() || (!part->constants.empty() && !is_list(part))) {
      measures.push_back({Measure::Kind::Value, position});
      measures.push_back({Measure::Kind::Negation, position});
    }
    if (part->is_range()) continue;
    measures.push_back({Measure::Kind::Weight, position});
    if (is_list(part)) measures.push_back({Measure::Kind::Length, position});
  }
  return measures;
}

Term Scale::read(const Measure& measure, Term value) {
  const Term part = part_at(path_->resolve(value), measure.position);
  if (!part) return {};
  if (measure.kind == Measure::Kind::Weight) return weight(part);
  if (measure.kind == Measure::Kind::Length) return is_list(part) ? path_->terms().length(part) : Term();
  // So a loop that stops once a flag is set, or an option filled, is seen to end.
  const Term number = part.is(Head::Kind::Block) ? path_->terms().integer(kIntegers.high + 1) : part;
  return number.is_integer() ? path_->terms().scale(measure.kind == Measure::Kind::Value ? 1 : -1, number)
                             : Term();
}

Term Scale::weight(Term term) {
  Terms& terms = path_->terms();
  if (term.is_integer()) return terms.integer(0);
  if (term.is_string()) return terms.length(term);
  if (const auto known = weights_.find(term); known != weights_.end()) return known->second;
  if (term.is(Term::Kind::Variable)) {
    return weights_[term] = path_->fresh(path_->shapes().integers({0, power_of_two(100)}));
  }
  Term sum = terms.integer(term.is(Term::Kind::Append) ? 0 : 1);
  for (const Term part : term->parts) sum = terms.add(sum, weight(part));
  return weights_[term] = sum;
}

}  // namespace authcheck::symbolic
