#include "checker/solver/problem.h"

#include <fmt/format.h>

#include <algorithm>

namespace authcheck::checker {

using symbolic::Number;
using symbolic::Term;
using enum symbolic::Constraint::Kind;

namespace {

constexpr std::size_t kRepairs = 40;

Number value_of(const Problem::Row& row, const std::vector<Number>& values) {
  Number sum = row.constant;
  for (const auto& [unknown, factor] : row.multiples)
    sum = symbolic::plus(sum, symbolic::times(factor, values[unknown]));
  return sum;
}

bool holds(const Problem::Row& row, Number sum) {
  return row.kind == NotNegative ? sum >= 0 : (sum == 0) == (row.kind == Zero);
}

std::string smt_numeral(Number n) {
  const std::string digits = fmt::format("{}", n);
  return n < 0 ? "(- " + digits.substr(1) + ")" : digits;
}

}  // namespace

Problem::Problem(std::span<const symbolic::Constraint> constraints) {
  const auto number = [&](Term atom) {
    const auto index = static_cast<std::size_t>(std::ranges::find(unknowns, atom) - unknowns.begin());
    if (index == unknowns.size()) {
      unknowns.push_back(atom);
      ranges.push_back(bounds(atom));
    }
    return index;
  };
  for (const auto& [kind, term] : constraints) {
    if (!term.is(Term::Kind::Sum)) {
      rows.push_back({kind, 0, {{number(term), 1}}});
      continue;
    }
    Row& row = rows.emplace_back(Row{kind, term->constant, {}});
    for (std::size_t i = 0; i < term->parts.size(); ++i)
      row.multiples.emplace_back(number(term[i]), term->coefficients[i]);
  }
}

std::vector<Number> Problem::key() const {
  std::vector<Number> key{static_cast<Number>(ranges.size())};
  for (const auto& range : ranges) key.insert(key.end(), {range.low, range.high});
  for (const Row& row : rows) {
    key.insert(key.end(),
               {static_cast<Number>(row.kind), row.constant, static_cast<Number>(row.multiples.size())});
    for (const auto& [unknown, factor] : row.multiples)
      key.insert(key.end(), {static_cast<Number>(unknown), factor});
  }
  return key;
}

std::optional<std::vector<Number>> Problem::guess() const {
  std::vector<Number> values;
  for (const auto& range : ranges) values.push_back(std::clamp<Number>(0, range.low, range.high));
  for (std::size_t repair = 0; repair < kRepairs; ++repair) {
    const auto broken =
        std::ranges::find_if(rows, [&](const Row& row) { return !holds(row, value_of(row, values)); });
    if (broken == rows.end()) return values;
    const Number missing = broken->kind == NotZero ? 1 : -value_of(*broken, values);
    for (std::size_t turn = 0; turn < broken->multiples.size(); ++turn) {
      const auto [unknown, factor] = broken->multiples[(turn + repair) % broken->multiples.size()];
      Number step = missing / factor;
      if (missing % factor != 0) step += (missing < 0) == (factor < 0) ? 1 : -1;
      const Number moved = std::clamp(values[unknown] + step, ranges[unknown].low, ranges[unknown].high);
      if (std::exchange(values[unknown], moved) != moved) break;
    }
  }
  return std::nullopt;
}

std::string Problem::to_smtlib() const {
  std::string script = "(set-logic QF_LIA)\n";
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    script += fmt::format("(declare-const x{0} Int)\n(assert (<= {1} x{0} {2}))\n", i,
                          smt_numeral(ranges[i].low), smt_numeral(ranges[i].high));
  }
  for (const Row& row : rows) {
    std::string sum = smt_numeral(row.constant);
    for (const auto& [unknown, factor] : row.multiples)
      sum += fmt::format(" (* {} x{})", smt_numeral(factor), unknown);
    if (!row.multiples.empty()) sum = "(+ " + sum + ")";
    const char* relation = row.kind == NotNegative ? ">=" : row.kind == Zero ? "=" : "distinct";
    script += fmt::format("(assert ({} {} 0))\n", relation, sum);
  }
  return script + "(check-sat)\n";
}

}  // namespace authcheck::checker
