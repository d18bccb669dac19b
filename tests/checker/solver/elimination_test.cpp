// Elimination chooses what Z3 is asked. Its answers must not cost a proof.

#include "checker/solver/elimination.h"

#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <map>
#include <random>

#include "model/term/shape.h"

namespace authcheck::checker {
namespace {

constexpr int kLargest = 4;

bool has_solution(const Problem& problem, const std::vector<std::size_t>& rows) {
  using enum symbolic::Constraint::Kind;
  for (int point = 0; point < (kLargest + 1) * (kLargest + 1) * (kLargest + 1); ++point) {
    const std::array values{point % (kLargest + 1), point / (kLargest + 1) % (kLargest + 1),
                            point / (kLargest + 1) / (kLargest + 1)};
    const auto holds = [&](std::size_t index) {
      const Problem::Row& row = problem.rows[index];
      symbolic::Number sum = row.constant;
      for (const auto& [unknown, factor] : row.multiples) sum += factor * values.at(unknown);
      return row.kind == NotNegative ? sum >= 0 : (sum == 0) == (row.kind == Zero);
    };
    if (std::ranges::all_of(rows, holds)) return true;
  }
  return false;
}

TEST_CASE("elimination agrees with trying every point") {
  symbolic::Terms terms;
  symbolic::Shapes shapes;
  std::mt19937 random(1);
  const auto small = [&](int most) {
    return static_cast<int>(random() % static_cast<unsigned>(2 * most + 1)) - most;
  };
  std::map<Elimination::Outcome, int> outcomes;
  for (int round = 0; round < 500; ++round) {
    std::vector<symbolic::Constraint> constraints;
    for (int row = 0; row < 4; ++row) {
      symbolic::Term sum = terms.integer(small(6));
      for (std::uint32_t unknown = 0; unknown < 3; ++unknown)
        sum = terms.combine(sum, small(1 + round % 2),
                            terms.variable(unknown, shapes.integers({0, kLargest}), "x"));
      constraints.push_back({static_cast<symbolic::Constraint::Kind>(row == 0 ? random() % 3 : 0), sum});
    }
    const Problem problem(constraints);
    const auto [outcome, core] = eliminate(problem);
    ++outcomes[outcome];
    if (outcome == Elimination::Outcome::Solvable) CHECK(has_solution(problem, {0, 1, 2, 3}));
    if (outcome == Elimination::Outcome::Contradictory) CHECK(!has_solution(problem, core));
  }
  CHECK(outcomes[Elimination::Outcome::Solvable] > 20);
  CHECK(outcomes[Elimination::Outcome::Contradictory] > 20);
}

}  // namespace
}  // namespace authcheck::checker
