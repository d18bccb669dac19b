#include "checker/prove/tidy.h"

#include <algorithm>

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

/// Puts each recursive call after those that make what it is given, and otherwise the honest values first.
void sort_by_flow(std::vector<Call>& calls) {
  std::stable_partition(calls.begin(), calls.end(), is_honest);
  const auto waits_for = [&](const Call& call, const Call& maker) {
    TermList variables;
    collect_variables(call.argument, variables);
    return std::ranges::any_of(variables, [&](Term v) {
      return gives(maker, v) && std::ranges::none_of(calls, [&](const Call& honest) {
               return is_honest(honest) && gives(honest, v);
             });
    });
  };
  for (auto next = calls.begin(); next != calls.end(); ++next) {
    const auto ready = std::find_if(next, calls.end(), [&](const Call& call) {
      return std::none_of(next, calls.end(), [&](const Call& maker) {
        return &maker != &call && is_users(maker) && waits_for(call, maker);
      });
    });
    if (ready != calls.end()) std::rotate(next, ready, ready + 1);
  }
}

/// The constraints on the live variables, with what follows from two that bound another integer between them.
std::vector<Constraint> project(Terms& terms, std::vector<Constraint> constraints, const TermList& live) {
  constexpr std::size_t kMostConstraints = 24;
  TermList variables;
  for (const Constraint& constraint : constraints) collect_variables(constraint.term, variables);
  for (const Term dead : variables) {
    if (!dead.is_integer() || mentions_any(dead, live)) continue;
    TermList below, above;
    for (const auto& [kind, term] : constraints) {
      if (kind != Constraint::Kind::NotNegative || !term.mentions(dead)) continue;
      if (!terms.subtract(term, dead).mentions(dead)) below.push_back(term);
      if (!terms.add(term, dead).mentions(dead)) above.push_back(term);
    }
    std::erase_if(constraints, [&](const Constraint& constraint) { return constraint.term.mentions(dead); });
    for (const Term low : below) {
      for (const Term high : above) {
        const Term room = terms.add(low, high);
        if (bounds(room).low < 0 && constraints.size() < kMostConstraints)
          constraints.push_back({Constraint::Kind::NotNegative, room});
      }
    }
  }
  std::erase_if(constraints,
                [&](const Constraint& constraint) { return !mentions_only(constraint.term, live); });
  return constraints;
}

/// The chosen calls, the honest values and the operations behind them, and the constraints among them.
Facts around(Terms& terms, const Facts& facts, const std::vector<const Call*>& chosen) {
  TermList live;
  std::vector<bool> kept(facts.calls.size());
  for (bool grown = true; std::exchange(grown, false);) {
    for (std::size_t i = 0; i < kept.size(); ++i) {
      const Call& call = facts.calls[i];
      const Term digest = is_honest(call) ? part_at(call.result, {0, 0}) : Term();
      const bool says_more = is_decoding(call) || (digest && digest.is(Term::Kind::Concat));
      const bool bears = !is_users(call) && (mentions_any(call.result, live) ||
                                             (says_more && mentions_any(call.argument, live)));
      if (kept[i] || call.unfolded || (!bears && std::ranges::find(chosen, &call) == chosen.end())) continue;
      kept[i] = grown = true;
      collect_variables(call.argument, live);
      collect_variables(call.result, live);
    }
  }
  Facts part;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    if (kept[i]) part.calls.push_back(facts.calls[i]);
  }
  sort_by_flow(part.calls);
  part.constraints = project(terms, facts.constraints, live);
  std::ranges::copy_if(facts.differences, std::back_inserter(part.differences), [&](const auto& d) {
    return mentions_only(d.first, live) && mentions_only(d.second, live);
  });
  return part;
}

}  // namespace

bool is_used(const Facts& facts, const TermList& variables) {
  return std::ranges::any_of(facts.calls,
                             [&](const Call& call) {
                               return mentions_any(call.argument, variables) ||
                                      mentions_any(call.result, variables);
                             }) ||
         std::ranges::any_of(facts.constraints,
                             [&](const Constraint& c) { return mentions_any(c.term, variables); }) ||
         std::ranges::any_of(facts.differences, [&](const auto& d) {
           return mentions_any(d.first, variables) || mentions_any(d.second, variables);
         });
}

Facts tidy(Terms& terms, Facts facts) {
  std::erase_if(facts.calls, is_spent);
  TermList live;
  const auto keep = [&](const Call& call) {
    collect_variables(call.argument, live);
    collect_variables(call.result, live);
  };
  for (const Call& call : facts.calls) {
    if (call.is_recursive()) keep(call);
  }
  // A call that is not recursive matters if its result does, or if something else is said of that result.
  const auto matters = [&](std::size_t index) {
    const Call& call = facts.calls[index];
    const auto spells = [&](const Call& other) {
      return other.function == Call::Function::Decimal && other.result == call.argument;
    };
    if (call.function == Call::Function::Parse && std::ranges::any_of(facts.calls, spells)) return false;
    if (mentions_any(call.result, live)) return true;
    if (!mentions_any(call.argument, live)) return call.argument.is_ground() && call.result.is_ground();
    if (call.function == Call::Function::Decimal) return false;
    Facts others = facts;
    others.calls.erase(others.calls.begin() + static_cast<std::ptrdiff_t>(index));
    return !call.result.is(Term::Kind::Variable) || is_used(others, {call.result});
  };
  for (std::size_t before = ~live.size(); std::exchange(before, live.size()) != live.size();) {
    for (std::size_t index = 0; index < facts.calls.size(); ++index) {
      if (!facts.calls[index].is_recursive() && matters(index)) keep(facts.calls[index]);
    }
    for (const auto& [a, b] : facts.differences) {
      if (mentions_only(a, live) != mentions_only(b, live) && !a.is_ground() && !b.is_ground())
        keep({.argument = a, .result = b});
    }
  }
  std::erase_if(facts.calls, [&](const Call& call) {
    return !mentions_only(call.argument, live) || !mentions_only(call.result, live);
  });
  sort_by_flow(facts.calls);
  facts.constraints = project(terms, facts.constraints, live);
  std::erase_if(facts.differences, [&](const auto& d) {
    return !mentions_only(d.first, live) || !mentions_only(d.second, live);
  });
  return facts;
}

Cases parts_of(Terms& terms, const Facts& facts) {
  std::vector<const Call*> calls;
  for (const Call& call : facts.calls) {
    if (call.is_recursive() && !is_decoding(call) && !call.unfolded) calls.push_back(&call);
  }
  Cases parts;
  for (const Call* call : calls) {
    if (!is_honest(*call)) parts.push_back(around(terms, facts, {call}));
  }
  for (auto later = calls.begin(); later != calls.end(); ++later) {
    TermList near;
    for (const Call& call : around(terms, facts, {*later}).calls) {
      collect_variables(call.argument, near);
      collect_variables(call.result, near);
    }
    for (const Call& honest : facts.calls) {
      if (is_honest(honest) && !honest.unfolded && mentions_any(honest.argument, near))
        collect_variables(honest.result, near);
    }
    for (const Constraint& constraint : facts.constraints) {
      if (constraint.kind == Constraint::Kind::Zero && mentions_any(constraint.term, near))
        collect_variables(constraint.term, near);
    }
    for (const Call* earlier : std::span(calls.begin(), later)) {
      const bool related = is_honest(*earlier) || is_honest(**later)
                               ? code_of(*earlier) == code_of(**later) && earlier->result == (*later)->result
                               : mentions_any(earlier->argument, near) || mentions_any(earlier->result, near);
      if (related) parts.push_back(around(terms, facts, {earlier, *later}));
    }
  }
  return parts;
}

}  // namespace authcheck::checker::prover
