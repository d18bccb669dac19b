#include "checker/search/invariants/ranks.h"

#include "model/base/override.h"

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

/// How many integers, lengths and depths it adds up.
int quantities_in(Term size) {
  int count = 0;
  walk({&size, 1}, [&](Term part) {
    count += part->sort == Sort::Int && !part->args.empty() && !part.is(Op::Sum) && !part.is(Op::If) ? 1 : 0;
  });
  return count;
}

/// What a size adds so that it is not negative. It is large if it rests on the ends of OCaml's integers.
Number offset_of(Term size) {
  if (size.is(Op::If)) return offset_of(size[1]);
  Number offset = size.is(Op::Sum) ? size[0]->number : 0;
  for (std::size_t i = 2; size.is(Op::Sum) && i < size->args.size(); i += 2) offset += offset_of(size[i]);
  return offset;
}

/// Whether the counter is not far beyond the size.
bool is_bounded(Term counter, Term size, Path& path) {
  constexpr Number kSlack = power_of_two(40);
  if (size == counter || (quantities_in(size) != 1 && !equal(size, 0).is_true())) return false;
  const std::size_t uses = path.uses.size();
  const bool holds = path.holds(offset_of(counter) + offset_of(size) - kSlack <= counter + size);
  path.uses.resize(uses);
  return holds;
}

}  // namespace

bool may_chase(Context& context, Symbol symbol) {
  const Function& function = context.function(symbol);
  Terms tests;
  walk({&function.ends, 1}, [&](Term part) {
    if (part.is(Op::AtMost) || part.is(Op::Equal)) tests.push_back(part);
  });
  Terms moving;
  walk(tests, [&](Term part) {
    const Term whole = part.is(Op::Field) ? part[0] : part;
    const auto position =
        static_cast<std::size_t>(std::ranges::find(function.parameters, whole) - function.parameters.begin());
    if (position < function.parameters.size() && context.changes(symbol, position)) moving.push_back(part);
  });
  const auto moves = [&](Term part) {
    return part.is(Op::Call) && part->symbol != symbol &&
           has_part(part, [&](Term one) { return contains(moving, one); });
  };
  return moving.size() > 1 || std::ranges::any_of(tests, [&](Term test) { return has_part(test, moves); });
}

Terms sizes_of(const Description::Leaf& leaf, Lattice& lattice) {
  Terms sizes;
  add_sizes(leaf.place, leaf.shape, lattice, 0, sizes);
  if (lattice.is_list(leaf.shape) && lattice.has_trees(leaf.shape))
    sizes.push_back(make(Op::Depth, {leaf.place}));
  return sizes;
}

void Descents::add(const Sample& call, const std::optional<Terms>& fixed, std::size_t caller,
                   const Terms& old_sizes, std::size_t callee, const Terms& new_sizes) {
  Descent descent{caller, callee};
  Uses& uses = call.path.uses;
  const Override unmarked(call.path.marks_cases, false);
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
  for (const auto& [places, comparison] : descent.sizes) {
    const Term counter = old_sizes[places.first];
    const auto is_bound = [&](Term size) { return is_bounded(counter, size, call.path); };
    if (!fixed || !comparison.falls || offset_of(counter) < kMaxInt || std::ranges::any_of(*fixed, is_bound))
      continue;
    std::set<std::size_t>& bounds = descent.bounds[places.first];
    for (std::size_t i = 0; i < old_sizes.size(); ++i) {
      if (is_bound(old_sizes[i])) bounds.insert(i);
    }
  }
  descents_.push_back(std::move(descent));
}

/// Extends `chosen` to a size for each function, so that no call raises it.
bool Descents::choose(const Left& left, const std::vector<Terms>& sizes, Choice& chosen,
                      const std::function<bool()>& is_good) {
  for (const Descent* one : left) {
    if (std::max(one->caller, one->callee) < chosen.size() &&
        !one->sizes.contains({chosen[one->caller], chosen[one->callee]}))
      return false;
  }
  if (chosen.size() == sizes.size()) return is_good();
  const auto has_next = [&](const Descent* one) { return one->caller == chosen.size(); };
  for (std::size_t i = std::ranges::any_of(left, has_next) ? sizes[chosen.size()].size() : 1; i-- > 0;) {
    chosen.push_back(i);
    if (choose(left, sizes, chosen, is_good)) return true;
    chosen.pop_back();
  }
  return false;
}

bool Descents::falls_within_bounds(const Left& left, const std::vector<Terms>& sizes, const Choice& chosen) {
  Left falling = left;
  std::erase_if(falling, [&](const Descent* one) {
    return !one->sizes.at({chosen[one->caller], chosen[one->callee]}).falls;
  });
  Choice bounds;
  const auto is_bounded = [&](const Descent* one) {
    const auto own = one->bounds.find(chosen[one->caller]);
    return own == one->bounds.end() || own->second.contains(bounds[one->caller]);
  };
  return !falling.empty() &&
         choose(left, sizes, bounds, [&] { return std::ranges::all_of(falling, is_bounded); });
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
    Choice chosen;
    if (!choose(left, sizes, chosen, [&] { return falls_within_bounds(left, sizes, chosen); }))
      return std::nullopt;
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
