#include "checker/prove/driver.h"

#include <algorithm>

#include "checker/prove/cases.h"

namespace authcheck::checker::prover {

const Call* driver_of(const Clause& clause) {
  const auto first = std::ranges::find_if(clause.facts.calls, is_users);
  return first == clause.facts.calls.end() ? nullptr : &*first;
}

TermList resting_values(Engine& engine, const Facts& facts) {
  TermList subjects;
  for (const Call& call : facts.calls) {
    if (is_honest(call)) collect_variables(subject_of(call), subjects);
  }
  if (subjects.size() < 2) return {};
  TermList fixed;
  for (const Call& call : facts.calls) {
    if (!is_users(call)) continue;
    const bool backward = call.function == Call::Function::Reach;
    Term still = backward ? call.argument[0] : call.argument;
    for (const auto& at :
         backward ? std::set<symbolic::Position>{} : summary_of(engine, facts, call).changing) {
      if (part_at(still, at)) still = replace_at(engine.terms, still, at, engine.terms.unit());
    }
    fixed.push_back(still);
  }
  const Term still = engine.terms.tuple(fixed);
  TermList resting;
  std::ranges::copy_if(subjects, std::back_inserter(resting), [&](Term subject) {
    return still.mentions(subject) || std::ranges::any_of(facts.calls, [&](const Call& call) {
             return is_honest(call) && subject_of(call) == subject && feeds(call, still);
           });
  });
  return resting.size() < subjects.size() ? resting : TermList{};
}

bool is_recursion_of(const Call* driver, const Call& call) {
  return driver != nullptr && call.is_recursive() && call.generation > 0 && code_of(call) == code_of(*driver);
}

bool is_partner(const Clause& clause, const Call& call) {
  bool partner = false;
  for (const Call& own : clause.facts.calls) {
    if (!is_users(own) || !is_users(call)) continue;
    if (code_of(own) == code_of(call)) return false;
    partner = partner || code_of(own).group == code_of(call).group;
  }
  return partner;
}

bool has_recurred(const Clause& clause, const Facts& facts) {
  const Call* driver = driver_of(clause);
  return driver == nullptr ||
         std::ranges::any_of(facts.calls, [&](const Call& call) { return is_recursion_of(driver, call); });
}

bool looks_at_honest(const Facts& facts, const Call& call) {
  return is_users(call) && std::ranges::any_of(facts.calls, [&](const Call& honest) {
           return is_honest(honest) &&
                  (feeds(honest, call.argument) || call.argument.mentions(subject_of(honest)));
         });
}

const Call* anchor_of(const Clause& clause) {
  const std::vector<Call>& calls = clause.facts.calls;
  const auto found =
      std::ranges::find_if(calls, [&](const Call& call) { return looks_at_honest(clause.facts, call); });
  return found == calls.end() ? driver_of(clause) : &*found;
}

}  // namespace authcheck::checker::prover
