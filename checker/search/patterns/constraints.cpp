// What two sides agree on about some integers: the affine hull, and inequalities from a few templates.
#include <array>

#include "checker/search/patterns/pattern.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

using Vector = std::vector<Number>;

/// Cancels the entry at `column` of `row`, by a multiple of `pivot`.
void cancel_by(Vector& row, const Vector& pivot, std::size_t column) {
  const Number factor = row[column];
  if (factor == 0) return;
  Number common = 0;
  for (std::size_t i = 0; i < row.size(); ++i) {
    row[i] = plus(times(row[i], pivot[column]), times(-factor, pivot[i]));
    for (Number other = row[i] < 0 ? -row[i] : row[i]; other != 0;)
      common = std::exchange(other, common % other);
  }
  for (Number& entry : row) entry /= common;
}

}  // namespace

/// Each quantity that is, on both sides, the same combination of 1 and of earlier ones gives an equation.
Terms common_equations(Theory& theory, const std::vector<Quantity>& quantities) {
  constexpr Number kLargestFactor = 1 << 12;
  std::array<Terms, 2> atoms;
  for (const Quantity& one : quantities)
    collect_atoms(one.sides[0], atoms[0]), collect_atoms(one.sides[1], atoms[1]);
  const std::size_t width = 2 + atoms[0].size() + atoms[1].size();
  std::vector<std::pair<Vector, std::size_t>> pivots{{Vector(width + 1 + quantities.size()), 0}};
  pivots[0].first[0] = pivots[0].first[1] = pivots[0].first[width] = 1;
  Terms found;
  for (std::size_t q = 0; q < quantities.size(); ++q) {
    Vector row(width + 1 + quantities.size());
    row[width + 1 + q] = 1;
    for (const std::size_t side : {0, 1}) {
      const Linear form(quantities[q].sides[side]);
      row[side] = form.constant;
      for (const auto& [atom, factor] : form.parts)
        row[2 + side * atoms[0].size() + (std::ranges::find(atoms[side], atom) - atoms[side].begin())] =
            factor;
    }
    try {
      for (const auto& [pivot, column] : pivots) cancel_by(row, pivot, column);
    } catch (const Malformed&) {
      continue;
    }
    const auto column =
        static_cast<std::size_t>(std::ranges::find_if(row, [](Number n) { return n != 0; }) - row.begin());
    if (column < width) {
      pivots.emplace_back(std::move(row), column);
    } else if (std::all_of(row.begin() + static_cast<std::ptrdiff_t>(width) + 1, row.end(),
                           [](Number n) { return -kLargestFactor < n && n < kLargestFactor; })) {
      Term sum = theory.integer(row[width]);
      for (std::size_t i = 0; i <= q; ++i) sum = sum + row[width + 1 + i] * quantities[i].general;
      found.push_back(sum);
    }
  }
  return found;
}

Terms common_constraints(const std::vector<Quantity>& all, std::array<Path*, 2> paths, const Style& style,
                         bool is_first) {
  Theory& theory = paths[0]->theory();
  std::vector<Quantity> quantities;
  Terms flags;
  for (Quantity one : all) {
    for (const std::size_t side : {0, 1}) one.sides[side] = paths[side]->value(one.sides[side]);
    if (one.sides[0].is_null() || one.sides[1].is_null()) continue;
    // A truth value goes with no count, but by chance.
    const auto is_bit = [&](std::size_t side) { return paths[side]->holds(within(0, one.sides[side], 1)); };
    const auto is_set = [&](std::size_t side) { return paths[side]->holds(!equal(one.sides[side], 0)); };
    if (!one.is_answer || !is_bit(0)) {
      quantities.push_back(one);
    } else if (is_bit(1)) {
      flags.push_back(within(0, one.general, 1));
    }
    if (one.is_answer && is_set(0) && is_set(1)) flags.push_back(!equal(one.general, 0));
  }
  for (Quantity& one : quantities)
    one.sides = {paths[0]->resolve(one.sides[0]), paths[1]->resolve(one.sides[1])};
  Terms facts;
  for (const Term sum : common_equations(theory, quantities)) facts.push_back(equal(sum, 0));
  facts.insert(facts.end(), flags.begin(), flags.end());

  // Only what does not follow from the facts so far is added.
  Path kept(paths[0]->context());
  kept.add(all_of(theory, facts));
  const auto attempt = [&](std::initializer_list<std::pair<Number, const Quantity*>> parts, Number constant) {
    const auto sum = [&](const auto& of) {
      Term total = theory.integer(constant);
      for (const auto& [factor, one] : parts) total = total + factor * of(*one);
      return total;
    };
    for (const std::size_t side : {1, 0}) {
      if ((side == 1 || !is_first) && !paths[side]->arithmetic().entails(
                                          Linear(sum([&](const Quantity& one) { return one.sides[side]; }))))
        return false;
    }
    const Term general = sum([](const Quantity& one) { return one.general; });
    if (const Term known = kept.value(general); known && kept.arithmetic().entails(Linear(known)))
      return true;
    kept.add(facts.emplace_back(0 <= general));
    return true;
  };
  std::erase_if(quantities, [&](const Quantity& one) {
    const Term known = kept.value(one.general);
    return known && known.is(Op::Integer);
  });
  for (const Quantity& one : quantities) {
    const Range own = paths[0]->arithmetic().range(Linear(one.sides[0]));
    const bool keeps_ends = own.low != own.high || is_first;
    for (const Number low :
         {keeps_ends && own.low > 1 ? own.low : 1, Number{1}, Number{0}, Number{-1}, kMinInt}) {
      if (attempt({{1, &one}}, -low)) break;
    }
    if (keeps_ends && own.high < kMaxSize / 2 && attempt({{-1, &one}}, own.high)) continue;
    // A real run brings its own bounds on sizes.
    if (!one.is_size) attempt({{-1, &one}}, kMaxInt);
  }
  for (const Quantity& low : quantities) {
    std::array<Terms, 2> tied;
    for (const std::size_t side : {0, 1})
      tied[side] = paths[side]->arithmetic().component(atoms_of({&low.sides[side], 1}));
    for (const Quantity& high : quantities) {
      const auto is_tied = [&](std::size_t side) {
        return std::ranges::any_of(tied[side], [&](Term atom) { return mentions(high.sides[side], atom); });
      };
      const bool is_from_constant = low.sides[0]->atoms == 0 || high.sides[0]->atoms == 0;
      if (&low == &high || (!is_tied(0) && !is_tied(1) && !is_from_constant)) continue;
      attempt({{1, &high}, {-1, &low}}, -1) || attempt({{1, &high}, {-1, &low}}, 0) ||
          attempt({{1, &high}, {-1, &low}}, 1);
      if (&low < &high && !low.is_size && !high.is_size) attempt({{-1, &high}, {-1, &low}}, kMaxInt);
      if (!style.is_rich) continue;
      attempt({{1, &high}, {-2, &low}}, 0) || attempt({{1, &high}, {-2, &low}}, 1);
      attempt({{2, &high}, {-1, &low}}, 0) || attempt({{2, &high}, {-1, &low}}, 1);
    }
  }
  return facts;
}

}  // namespace authcheck::checker::search
