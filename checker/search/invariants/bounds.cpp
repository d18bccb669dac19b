#include "checker/search/invariants/bounds.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

constexpr std::array<Number, 3> kNear{-1, 0, 1};
/// A few sizes can be added below the second of these, and stay below the third.
constexpr std::array<Number, 3> kFarOut{kMaxSize, power_of_two(60), kMaxInt};

}  // namespace

Vocabulary::Vocabulary(const Function& function) {
  constexpr Number kLargestFactor = 1 << 12;
  walk(Terms{function.ends, function.value}, [&](Term part) {
    if (part.is(Op::AtMost) || part.is(Op::Equal)) {
      for (Term side : part->args) {
        if (side.is(Op::OfInt)) side = side[0];
        if (side.is(Op::Integer)) limits.insert({side->number - 1, side->number, side->number + 1});
      }
    }
    if (part.is(Op::Sum) && part->args.size() == 3) {
      const Number step = std::max(part[0]->number, -part[0]->number);
      if (step > 1 && step < kLargestFactor) steps.insert(step);
      doubles = doubles || part[1]->number == 2;
    }
    reads_bytes = reads_bytes || part.is(Op::Code);
    doubles = doubles || (part.is(Op::Quotient) && part[1]->number == 2);
    for (std::size_t i = 1; part.is(Op::Sum) && i < part->args.size(); i += 2) {
      if (part[i]->number > 1 && part[i]->number < kLargestFactor) factors.insert(part[i]->number);
    }
  });
  // Up to here, a power of two is positive.
  constexpr Number kHighestBit = 61;
  if (doubles || limits.contains(63)) limits.insert({kHighestBit, kHighestBit + 1, kHighestBit + 2});
}

Term Bounds::formula(Theory& theory) const {
  Terms all;
  for (const Term sum : zero) all.push_back(equal(sum, 0));
  for (const Term sum : not_negative) all.push_back(0 <= sum);
  return all_of(theory, all);
}

BoundsFinder::BoundsFinder(std::vector<Quantity> quantities, std::array<Path*, 2> paths, Term known)
    : quantities_(std::move(quantities)), paths_(paths), kept_(paths[0]->context()) {
  kept_.add(known);
  for (const Quantity& one : quantities_) {
    auto& own = tied_.emplace_back();
    for (const std::size_t side : {0, 1})
      own[side] = paths_[side]->arithmetic().component(atoms_of({&one.sides[side], 1}));
  }
}

bool BoundsFinder::follows(Term not_negative) {
  const Term normal = kept_.value(not_negative);
  return !normal.is_null() && kept_.arithmetic().entails(Linear(normal));
}

void BoundsFinder::add(Term not_negative) {
  if (!follows(not_negative)) kept_.add(0 <= found_.not_negative.emplace_back(not_negative));
}

void BoundsFinder::add_equations() {
  for (const Term sum : common_equations(kept_.theory(), quantities_)) {
    if (!follows(sum) || !follows(-1 * sum)) kept_.add(equal(found_.zero.emplace_back(sum), 0));
  }
}

void BoundsFinder::add_remainders(const Vocabulary& vocabulary) {
  for (const std::size_t i : variables()) {
    const Linear first(quantities_[i].sides[0]);
    const Linear second(quantities_[i].sides[1]);
    for (const Number step : vocabulary.steps) {
      if (first.common_factor() % step != 0 || second.common_factor() % step != 0 ||
          (first.constant - second.constant) % step != 0)
        continue;
      const Term own = quantities_[i].general;
      const Term whole = step * make(Op::Quotient, {own, own.theory().integer(step)});
      const Number left = first.constant - step * quotient(first.constant, step);
      kept_.add(equal(found_.zero.emplace_back(own - whole + -left), 0));
    }
  }
}

bool BoundsFinder::holds(Sum sum, Number constant) {
  kept_.context().spend();
  const auto on = [&](std::size_t side) {
    Linear total(kept_.theory().integer(constant));
    for (const auto& [factor, index] : sum) total.add(factor, Linear(quantities_[index].sides[side]));
    return paths_[side]->arithmetic().entails(total);
  };
  return on(1) && (paths_[0] == paths_[1] || on(0));
}

/// Adds that the sum and a constant are not negative, for the least of the constants, which rise.
void BoundsFinder::add_least(Sum sum, std::span<const Number> constants) {
  if (!holds(sum, constants.back())) return;
  const auto fails = [&](Number constant) { return !holds(sum, constant); };
  Term total = kept_.theory().integer(*std::partition_point(constants.begin(), constants.end() - 1, fails));
  for (const auto& [factor, index] : sum) total = total + factor * quantities_[index].general;
  add(total);
}

/// The bound that the first side has may be better than any of the constants.
void BoundsFinder::add_least_or_old(Sum sum, std::span<const Number> constants) {
  Linear total(kept_.theory().integer(0));
  for (const auto& [factor, index] : sum) total.add(factor, Linear(quantities_[index].sides[0]));
  const Number own = -paths_[0]->arithmetic().range(total).low;
  std::set<Number> all(constants.begin(), constants.end());
  if (own < kMaxSize / 2 && own > -kMaxSize / 2) all.insert(own);
  add_least(sum, std::vector(all.begin(), all.end()));
}

/// The quantities that are not known to be constant, or to be an earlier one.
std::vector<std::size_t> BoundsFinder::variables() {
  std::vector<std::size_t> all;
  Terms seen;
  for (std::size_t i = 0; i < quantities_.size(); ++i) {
    const Term known = kept_.value(quantities_[i].general);
    if (known.is_null() || (!known.is(Op::Integer) && !contains(seen, known)))
      all.push_back(i), seen.push_back(known);
  }
  return all;
}

void BoundsFinder::add_limits(const Vocabulary& vocabulary, bool follows) {
  for (const std::size_t i : variables()) {
    for (const Number sign : {1, -1}) {
      std::set<Number> constants(kNear.begin(), kNear.end());
      sign == 1 ? constants.insert({power_of_two(60), -kMinInt})
                : constants.insert(kFarOut.begin(), kFarOut.end());
      for (const Number limit : vocabulary.limits) constants.insert(-sign * limit);
      for (std::size_t side = 0; side < (follows ? 2 : 1); ++side) {
        const Range own = paths_[side]->arithmetic().range(Linear(quantities_[i].sides[side]));
        if (const Number end = sign == 1 ? -own.low : own.high; end < kMaxSize / 2) constants.insert(end);
      }
      add_least({{sign, i}}, std::vector(constants.begin(), constants.end()));
    }
  }
}

/// If they are not, a bound on both follows from bounds on each.
bool BoundsFinder::are_tied(std::size_t a, std::size_t b) const {
  const auto on = [&](std::size_t side) {
    return std::ranges::any_of(tied_[a][side],
                               [&](Term atom) { return mentions(quantities_[b].sides[side], atom); });
  };
  return on(0) || on(1) || tied_[a][0].empty() || tied_[b][0].empty();
}

void BoundsFinder::add_pairs(const Vocabulary& vocabulary) {
  const std::vector<std::size_t> all = variables();
  const auto each = [&](const auto& visit) {
    for (const std::size_t high : all) {
      for (const std::size_t low : all) {
        if (low != high && are_tied(low, high)) visit(high, low);
      }
    }
  };
  each([&](std::size_t high, std::size_t low) { add_least({{1, high}, {-1, low}}, kNear); });
  each([&](std::size_t high, std::size_t low) {
    if (low < high) add_least_or_old({{-1, high}, {-1, low}}, kFarOut);
    for (const Number factor : vocabulary.factors) {
      add_least({{1, high}, {-factor, low}}, std::array{-factor, Number{0}, factor - 1});
      add_least({{factor, high}, {-1, low}}, std::array{-factor, Number{0}, factor - 1});
    }
  });
}

void BoundsFinder::add_triples() {
  std::vector<std::size_t> all = variables();
  std::erase_if(all, [&](std::size_t i) {
    return quantities_[i].general.is(Op::Depth) || quantities_[i].general.is(Op::Power);
  });
  for (const std::size_t z : all) {
    for (const std::size_t x : all) {
      for (const std::size_t y : all) {
        if (x >= y || x == z || y == z || !are_tied(x, z) || !are_tied(y, z)) continue;
        for (const Number sign : {1, -1}) add_least({{sign, x}, {sign, y}, {-sign, z}}, kNear);
      }
    }
  }
}

}  // namespace authcheck::checker::search
