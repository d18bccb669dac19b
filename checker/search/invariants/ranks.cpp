#include "checker/search/invariants/ranks.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

void add_sizes(Term value, Symbol symbol, Lattice& lattice, int depth, Terms& sizes) {
  Theory& theory = value.theory();
  const Shape& shape = theory.shapes()[symbol];
  if (shape.any) return;
  if (shape.cases.empty()) {
    if (shape.lengths && shape.integers.empty()) sizes.push_back(length(make(Op::ToString, {value})));
    // OCaml's integers end, so one that only rises gives a measure as well as one that only falls.
    const Term number = make(Op::ToInt, {value});
    if (!shape.lengths) sizes.insert(sizes.end(), {number + -kMinInt, -1 * number + kMaxInt});
    return;
  }
  if (lattice.is_list(symbol)) return sizes.push_back(make(Op::Count, {value}));
  if (depth == 0) sizes.push_back(make(Op::Depth, {value}));
  if (depth > 1 || shape.cases.size() > 1) return;
  const auto& [constructor, fields] = shape.cases[0];
  Terms inner;
  for (std::size_t i = 0; i < fields.size(); ++i)
    add_sizes(field(constructor, i, value), fields[i], lattice, depth + 1, inner);
  for (const Term size : inner) sizes.push_back(ite(is(constructor, value), size + 1, theory.integer(0)));
}

}  // namespace

Terms sizes_of(const Description::Leaf& leaf, Lattice& lattice) {
  Terms sizes;
  add_sizes(leaf.place, leaf.shape, lattice, 0, sizes);
  if (lattice.is_list(leaf.shape) && lattice.has_trees(leaf.shape))
    sizes.push_back(make(Op::Depth, {leaf.place}));
  return sizes;
}

void Descents::add(const Sample& call, std::size_t caller, const Terms& old_sizes, std::size_t callee,
                   const Terms& new_sizes) {
  Descent descent{caller, callee};
  Uses& uses = call.path.uses;
  const auto noted = std::ssize(uses);
  for (std::size_t j = 0; j < new_sizes.size(); ++j) {
    const Term now = call.at(new_sizes[j]);
    for (std::size_t i = 0; i < old_sizes.size(); ++i) {
      if (caller == callee && i != j) continue;
      const Term falls = 0 <= now && now < old_sizes[i];
      if (!call.path.holds(equal(now, old_sizes[i]) || falls)) continue;
      descent.sizes[{i, j}] = {call.path.holds(falls), Uses(uses.begin() + noted, uses.end())};
      uses.erase(uses.begin() + noted, uses.end());
    }
  }
  descents_.push_back(std::move(descent));
}

/// Extends `chosen` to a size for each function, so that no call raises it and one lowers it.
bool Descents::choose(const Left& left, const std::vector<Terms>& sizes, std::vector<std::size_t>& chosen) {
  bool falls = false;
  for (const Descent* one : left) {
    if (std::max(one->caller, one->callee) >= chosen.size()) continue;
    const auto found = one->sizes.find({chosen[one->caller], chosen[one->callee]});
    if (found == one->sizes.end()) return false;
    falls = falls || found->second.falls;
  }
  if (chosen.size() == sizes.size()) return falls;
  const auto has_next = [&](const Descent* one) { return one->caller == chosen.size(); };
  for (std::size_t i = std::ranges::any_of(left, has_next) ? sizes[chosen.size()].size() : 1; i-- > 0;) {
    chosen.push_back(i);
    if (choose(left, sizes, chosen)) return true;
    chosen.pop_back();
  }
  return false;
}

/// A call that lies on no cycle lowers the number of functions that can be reached.
void Descents::order(Left& left, std::vector<Measure>& measures, Theory& theory) {
  std::vector<std::set<std::size_t>> reached;
  for (std::size_t i = 0; i < measures.size(); ++i) reached.push_back({i});
  for (std::size_t round = 1; round < measures.size(); ++round) {
    for (const Descent* one : left) reached[one->caller].merge(std::set(reached[one->callee]));
  }
  if (std::erase_if(left, [&](const Descent* one) { return reached[one->caller] != reached[one->callee]; }) ==
      0)
    return;
  for (std::size_t i = 0; i < measures.size(); ++i)
    measures[i].row.push_back(theory.integer(reached[i].size()));
}

std::optional<std::vector<Descents::Measure>> Descents::measures(const std::vector<Terms>& sizes) const {
  std::vector<Measure> all(sizes.size());
  Left left;
  for (const Descent& one : descents_) left.push_back(&one);
  while (order(left, all, sizes[0][0].theory()), !left.empty()) {
    std::vector<std::size_t> chosen;
    if (!choose(left, sizes, chosen)) return std::nullopt;
    for (std::size_t i = 0; i < all.size(); ++i) all[i].row.push_back(sizes[i][chosen[i]]);
    std::erase_if(left, [&](const Descent* one) {
      const Comparison& own = one->sizes.at({chosen[one->caller], chosen[one->callee]});
      std::ranges::copy(own.uses, std::back_inserter(all[one->caller].uses));
      return own.falls;
    });
  }
  return all;
}

}  // namespace authcheck::checker::search
