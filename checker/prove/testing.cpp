#include "checker/prove/testing.h"

#include <algorithm>
#include <map>

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr std::size_t kMaxCases = 70;
constexpr std::int64_t kTestWork = 60'000;
constexpr std::int64_t kGlanceWork = 8'000;
constexpr int kTestDepth = 3;

/// The digest or the view of a value that nothing else looks at can be left as it is.
bool is_idle(const Facts& facts, const Call& call) {
  if (call.function != Call::Function::Apply || !is_honest(call)) return false;
  const Term value = subject_of(call);
  if (!value.is(Term::Kind::Variable) || !call.result[0].is(Term::Kind::Compound)) return false;
  const Term given = call.result[0][0];
  TermList unknowns;
  collect_variables(given, unknowns);
  if (!given.is(Term::Kind::Variable) && !given.is(Term::Kind::Concat)) return false;
  return std::ranges::none_of(facts.calls, [&](const Call& other) {
    const bool native = is_honest(other);
    if (&other == &call || (other.unfolded && other.is_recursive())) return false;
    const bool gives_too = (native || !other.is_recursive()) &&
                           std::ranges::any_of(unknowns, [&](Term v) { return other.result.mentions(v); });
    return gives_too || (!native && other.argument.mentions(value));
  });
}

bool is_open(const Facts& facts, const Call& call) {
  return can_unfold(call) && !is_idle(facts, call) && !is_blind(facts, call);
}

}  // namespace

Tester::Outcome Tester::test(const Facts& facts, Effort effort) {
  const Clause clause = make_clause(engine_->terms, facts).clause;
  if (effort == Effort::Glance)
    return explore(clause.facts, kTestDepth, kGlanceWork, [](const Facts&) { return false; });
  if (const auto known = answers_.find(clause.key.id()); known != answers_.end()) return known->second;
  return answers_[clause.key.id()] =
             explore(clause.facts, kTestDepth, kTestWork, [](const Facts&) { return false; });
}

std::optional<Cases> Tester::step(const Facts& facts) {
  using enum Unfolder::Splits;
  for (const Unfolder::Allowance allowed :
       {Unfolder::Allowance{1, Inputs}, {4, Inputs}, {kMaxCases, Inputs}, {kMaxCases, Anything}}) {
    auto cases = unfolder_->best(
        facts, [&](const Call& call) { return is_open(facts, call) ? allowed : Unfolder::Allowance{}; });
    if (cases) return cases;
  }
  return std::nullopt;
}

Tester::Outcome Tester::explore(const Facts& facts, int depth, std::int64_t work,
                                const std::function<bool(const Facts&)>& visit) {
  // The cases wait by the depth of their deepest call, and the newest of the shallowest goes first.
  std::map<int, Cases> waiting{{0, {facts}}};
  int reached = 0;
  const bool found = within(*engine_, work, [&] {
    const std::int64_t enough = engine_->terms.work() + work / 8;
    while (!waiting.empty() && (reached = waiting.begin()->first) < depth) {
      // The last depth is the largest by far, and is only sampled.
      if (reached == depth - 1 && engine_->terms.work() > enough) break;
      const Facts next = std::move(waiting.begin()->second.back());
      waiting.begin()->second.pop_back();
      if (waiting.begin()->second.empty()) waiting.erase(waiting.begin());
      if (std::ranges::none_of(next.calls, [&](const Call& call) { return is_open(next, call); })) {
        if (!visit(next)) return true;
        continue;
      }
      for (Cases cases = step(next).value_or(Cases{}); !cases.empty(); cases.pop_back()) {
        int deepest = reached;
        for (const Call& call : cases.back().calls) {
          if (call.is_recursive() && !is_decoding(call) && is_open(cases.back(), call))
            deepest = std::max<int>(deepest, call.generation);
        }
        waiting[deepest].push_back(std::move(cases.back()));
      }
    }
    reached = depth;
    return false;
  });
  return found ? Outcome::Example : reached < kTestDepth - 1 ? Outcome::TooCostly : Outcome::NoExample;
}

}  // namespace authcheck::checker::prover
