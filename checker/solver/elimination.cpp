#include "checker/solver/elimination.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

namespace authcheck::checker {

using symbolic::Number;

namespace {

constexpr std::size_t kMostRows = 64;
constexpr std::size_t kMostInequalities = 200;
constexpr Number kLargestFactor = 1 << 20;

/// `constant` plus the multiples of the unknowns is not negative.
struct Inequality {
  std::vector<Number> factors;
  Number constant = 0;
  std::uint64_t sources = 0;  ///< A bit for each row that it follows from.
};

class Eliminator {
 public:
  explicit Eliminator(const Problem& problem) : ranges_(problem.ranges) {
    using enum symbolic::Constraint::Kind;
    for (std::size_t index = 0; index < problem.rows.size(); ++index) {
      const Problem::Row& row = problem.rows[index];
      exact_ = exact_ && row.kind != NotZero;
      for (const Number sign : {1, -1}) {
        if (row.kind == NotZero || (sign < 0 && row.kind != Zero)) continue;
        Inequality one{std::vector<Number>(ranges_.size()), sign * row.constant, std::uint64_t{1} << index};
        for (const auto& [unknown, factor] : row.multiples) one.factors[unknown] = sign * factor;
        add(std::move(one));
      }
    }
  }

  Elimination run() {
    while (!contradiction_ && !all_.empty() && all_.size() < kMostInequalities) remove(cheapest());
    if (!contradiction_)
      return {exact_ && all_.empty() ? Elimination::Outcome::Solvable : Elimination::Outcome::Unsure};
    Elimination found{Elimination::Outcome::Contradictory};
    for (std::uint64_t bits = *contradiction_; bits != 0; bits &= bits - 1)
      found.core.push_back(static_cast<std::size_t>(std::countr_zero(bits)));
    return found;
  }

 private:
  void add(Inequality one) {
    Number common = 0;
    for (const Number factor : one.factors) common = symbolic::gcd(common, factor);
    if (common > 1) {
      for (Number& factor : one.factors) factor /= common;
      one.constant = symbolic::floor_divide(one.constant, common);
    }
    symbolic::Interval values{one.constant, one.constant};
    for (std::size_t i = 0; i < ranges_.size(); ++i) {
      const Number factor = one.factors[i];
      if (factor > kLargestFactor || factor < -kLargestFactor) {
        exact_ = false;
        return;
      }
      values.low += factor * (factor > 0 ? ranges_[i].low : ranges_[i].high);
      values.high += factor * (factor > 0 ? ranges_[i].high : ranges_[i].low);
    }
    if (values.high < 0 && !contradiction_) contradiction_ = one.sources;
    if (values.low >= 0 || values.high < 0) return;
    const auto twin = std::ranges::find(all_, one.factors, &Inequality::factors);
    if (twin == all_.end()) return all_.push_back(std::move(one));
    if (one.constant < twin->constant) *twin = std::move(one);
  }

  /// The unknown whose removal makes the fewest inequalities.
  [[nodiscard]] std::size_t cheapest() const {
    std::pair<std::ptrdiff_t, std::size_t> best{PTRDIFF_MAX, 0};
    for (std::size_t i = 0; i < ranges_.size(); ++i) {
      const auto below =
          std::ranges::count_if(all_, [&](const Inequality& one) { return one.factors[i] > 0; });
      const auto above =
          std::ranges::count_if(all_, [&](const Inequality& one) { return one.factors[i] < 0; });
      if (below + above > 0) best = std::min(best, {below * above, i});
    }
    return best.second;
  }

  void remove(std::size_t unknown) {
    std::vector<Inequality> below{{std::vector<Number>(ranges_.size()), -ranges_[unknown].low}};
    std::vector<Inequality> above{{std::vector<Number>(ranges_.size()), ranges_[unknown].high}};
    below[0].factors[unknown] = 1;
    above[0].factors[unknown] = -1;
    for (Inequality& one : std::exchange(all_, {}))
      (one.factors[unknown] > 0 ? below : one.factors[unknown] < 0 ? above : all_).push_back(std::move(one));
    for (const Inequality& low : below) {
      for (const Inequality& high : above) {
        const Number a = -high.factors[unknown];
        const Number b = low.factors[unknown];
        exact_ = exact_ && (a == 1 || b == 1);
        Inequality sum{low.factors, a * low.constant + b * high.constant, low.sources | high.sources};
        for (std::size_t i = 0; i < ranges_.size(); ++i)
          sum.factors[i] = a * low.factors[i] + b * high.factors[i];
        add(std::move(sum));
      }
    }
  }

  const std::vector<symbolic::Interval>& ranges_;
  std::vector<Inequality> all_;
  std::optional<std::uint64_t> contradiction_;
  bool exact_ = true;  ///< Whether each solution of what is left extends to one in the integers.
};

}  // namespace

Elimination eliminate(const Problem& problem) {
  // Within these sizes, no sum overflows.
  const auto is_modest = [](symbolic::Interval range) { return symbolic::kIntegers.contains(range); };
  const auto has_modest_constant = [](const Problem::Row& row) {
    return symbolic::Interval{-symbolic::power_of_two(90), symbolic::power_of_two(90)}.contains(row.constant);
  };
  if (problem.rows.size() > kMostRows || !std::ranges::all_of(problem.ranges, is_modest) ||
      !std::ranges::all_of(problem.rows, has_modest_constant))
    return {Elimination::Outcome::Unsure};
  return Eliminator(problem).run();
}

}  // namespace authcheck::checker
