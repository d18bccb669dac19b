#include "checker/prove/orbits.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/term/print.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

Number wrapped(Number value) {
  const Number lap = kIntegers.high - kIntegers.low + 1;
  return value - lap * floor_divide(value - kIntegers.low, lap);
}

}  // namespace

std::vector<Clause> counts_in(Engine& engine, const Facts& facts) {
  std::vector<Clause> counts;
  for (const Call& call : facts.calls) {
    if (call.unfolded || !computes_integer(engine, facts, call)) continue;
    TermList subjects;
    collect_variables(call.argument, subjects);
    Facts setting{.bindings = facts.bindings};
    std::ranges::copy_if(facts.calls, std::back_inserter(setting.calls), [&](const Call& test) {
      return test.function == Call::Function::Apply && is_users(test) && test.result.is_ground() &&
             mentions_only(test.argument, subjects);
    });

    const Shape* range = shape_at(summary_of(engine, facts, call).result, kPayload);
    if (range->range != kIntegers) continue;
    const Term count = new_variable(engine.terms, setting, range, "count");
    setting.calls.emplace_back(call).result = replace_at(engine.terms, call.result, kPayload, count);
    counts.push_back(make_clause(engine.terms, setting).clause);
  }
  return counts;
}

std::optional<Orbit> orbit_of(Tester& tester, const Clause& count) {
  Terms& terms = tester.engine().terms;
  const Term variable = count.variables.back();
  std::set<Number> seen;
  for (const Binding& example : examples_of(tester, count).value_or(std::vector<Binding>{})) {
    if (!example.back().constant()) return std::nullopt;
    seen.insert(example.back()->constant);
  }
  if (seen.size() < 3) return std::nullopt;
  const Number offset = *std::next(seen.begin()) - 2 * *seen.begin();
  std::set<Number> values;
  for (Number value = *seen.begin(); values.insert(value).second;) value = wrapped(2 * value + offset);
  if (!std::ranges::includes(values, seen)) return std::nullopt;

  Orbit orbit{count.facts};
  for (const Number value : values)
    orbit.outside.constraints.push_back({Constraint::Kind::NotZero, terms.add(variable, -value)});
  Printer print;
  const std::string premise = fmt::format("{}", fmt::join(print(count.facts), " and "));
  values.insert({kIntegers.low - 1, kIntegers.high + 1});
  for (auto above = std::next(values.begin()); above != values.end(); ++above) {
    const Interval gap{*std::prev(above) + 1, *above - 1};
    if (gap.empty() || (gap.low > *seen.begin() && gap.high < kIntegers.high)) continue;
    Facts within = count.facts;
    within.constraints = {{Constraint::Kind::NotNegative, terms.add(variable, -gap.low)},
                          {Constraint::Kind::NotNegative, terms.subtract(terms.integer(gap.high), variable)}};
    orbit.gaps.push_back(
        {fmt::format("if {}, then {} is not between {} and {}", premise, print(variable), gap.low, gap.high),
         std::move(within)});
  }
  return orbit;
}

}  // namespace authcheck::checker::prover
