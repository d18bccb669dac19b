#include "checker/prove/driver.h"

#include <algorithm>

namespace authcheck::checker::prover {

const Call* driver_of(const Clause& clause) {
  const auto first = std::ranges::find_if(clause.facts.calls, is_users);
  return first == clause.facts.calls.end() ? nullptr : &*first;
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

const Call* anchor_of(const Clause& clause) {
  const std::vector<Call>& calls = clause.facts.calls;
  const auto found = std::ranges::find_if(calls, [&](const Call& call) {
    return is_users(call) && std::ranges::any_of(calls, [&](const Call& honest) {
             return is_honest(honest) &&
                    (feeds(honest, call.argument) || call.argument.mentions(subject_of(honest)));
           });
  });
  return found == calls.end() ? driver_of(clause) : &*found;
}

}  // namespace authcheck::checker::prover
