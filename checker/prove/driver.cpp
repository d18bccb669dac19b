#include "checker/prove/driver.h"

#include <algorithm>

#include "checker/prove/cases.h"

namespace authcheck::checker::prover {

const Call* driver_of(const Clause& clause) {
  const auto first = std::ranges::find_if(clause.facts.calls, is_users);
  return first == clause.facts.calls.end() ? nullptr : &*first;
}

TermList resting_values(Engine& engine, const Facts& facts) {
  symbolic::Terms& terms = engine.terms;
  TermList fixed, moving;
  for (const Call& call : facts.calls) {
    if (call.function == Call::Function::Reach) {
      fixed.push_back(call.argument[0]);
      moving.push_back(call.argument[1]);
    } else if (is_users(call)) {
      Term& still = fixed.emplace_back(call.argument);
      for (const symbolic::Position& at : summary_of(engine, facts, call).changing) {
        if (!part_at(still, at)) continue;
        moving.push_back(part_at(still, at));
        still = replace_at(terms, still, at, terms.unit());
      }
    }
  }
  const auto is_among = [&](Term subject, const TermList& parts) {
    const Term all = terms.tuple(parts);
    return all.mentions(subject) || std::ranges::any_of(facts.calls, [&](const Call& call) {
             return is_honest(call) && subject_of(call) == subject && feeds(call, all);
           });
  };
  TermList subjects;
  for (const Call& call : facts.calls) {
    if (is_honest(call)) collect_variables(subject_of(call), subjects);
  }
  TermList resting;
  std::ranges::copy_if(subjects, std::back_inserter(resting),
                       [&](Term subject) { return is_among(subject, fixed); });
  if (resting.size() == subjects.size())
    std::erase_if(resting, [&](Term subject) { return is_among(subject, moving); });
  return resting;
}

bool is_recursion_of(const Call* driver, const Call& call) {
  return driver != nullptr && call.is_recursive() && call.generation > 0 && code_of(call) == code_of(*driver);
}

bool calls_same(const Clause& clause, const Call& call) {
  return std::ranges::any_of(clause.facts.calls, [&](const Call& own) {
    return own.is_recursive() && code_of(own).group == code_of(call).group;
  });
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
