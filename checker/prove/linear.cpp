#include "checker/prove/linear.h"

#include <algorithm>
#include <map>

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

using Row = std::vector<Number>;

/// One equation for each unknown of each sample, and one for its constant. The target is the last column.
std::vector<Row> equations(const TermList& target, const std::vector<TermList>& basis) {
  std::map<std::pair<std::size_t, std::uint32_t>, Row> rows;
  for (std::size_t column = 0; column <= basis.size(); ++column) {
    for (std::size_t sample = 0; sample < target.size(); ++sample) {
      const Term term = (column < basis.size() ? basis[column] : target)[sample];
      const auto cell = [&](Term atom) -> Number& {
        return rows.try_emplace({sample, atom.id()}, basis.size() + 1, 0).first->second[column];
      };
      if (!term.is(Term::Kind::Sum)) {
        cell(term) = 1;
        continue;
      }
      cell({}) = term->constant;
      for (std::size_t i = 0; i < term->parts.size(); ++i) cell(term[i]) = term->coefficients[i];
    }
  }
  std::vector<Row> all;
  for (auto& [key, row] : rows) all.push_back(std::move(row));
  return all;
}

void eliminate(Row& row, const Row& pivot, std::size_t column) {
  const Number factor = row[column];
  Number common = 0;
  for (std::size_t i = 0; i < row.size(); ++i) {
    row[i] = plus(times(row[i], pivot[column]), times(-factor, pivot[i]));
    common = gcd(common, row[i]);
  }
  for (Number& cell : row) cell /= std::max<Number>(common, 1);
}

}  // namespace

std::optional<Combination> express(const TermList& target, const std::vector<TermList>& basis) {
  std::vector<Row> rows = equations(target, basis);
  std::vector<std::size_t> pivots;
  for (std::size_t column = 0; column <= basis.size(); ++column) {
    const auto next = rows.begin() + std::ssize(pivots);
    const auto found = std::find_if(next, rows.end(), [&](const Row& row) { return row[column] != 0; });
    if (found == rows.end()) continue;
    if (column == basis.size()) return std::nullopt;
    std::iter_swap(next, found);
    for (Row& row : rows) {
      if (&row != &*next && row[column] != 0) eliminate(row, *next, column);
    }
    pivots.push_back(column);
  }
  Combination made{.numerators = Row(basis.size(), 0)};
  for (std::size_t i = 0; i < pivots.size(); ++i) {
    const Number own = gcd(rows[i][pivots[i]], 0) / gcd(rows[i][pivots[i]], rows[i].back());
    made.denominator = times(made.denominator / gcd(made.denominator, own), own);
  }
  for (std::size_t i = 0; i < pivots.size(); ++i)
    made.numerators[pivots[i]] = times(rows[i].back(), made.denominator) / rows[i][pivots[i]];
  return made;
}

}  // namespace authcheck::checker::prover
