#include "checker/prove/generalize.h"

#include <algorithm>

#include "checker/prove/testing.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

bool mentions_any(Term term, const TermList& variables) {
  return std::ranges::any_of(variables, [&](Term v) { return term.mentions(v); });
}

bool mentions_only(Term term, const TermList& variables) {
  TermList own;
  collect_variables(term, own);
  return std::ranges::all_of(own, [&](Term v) { return std::ranges::find(variables, v) != variables.end(); });
}

template <class List>
List without(List list, std::size_t index) {
  list.erase(list.begin() + static_cast<std::ptrdiff_t>(index));
  return list;
}

}  // namespace

Facts tidy(Facts facts) {
  std::erase_if(facts.calls, [&](const Call& call) { return call.unfolded && call.is_recursive(); });
  TermList live;
  const auto keep = [&](const Call& call) {
    collect_variables(call.argument, live);
    collect_variables(call.result, live);
  };
  for (const Call& call : facts.calls) {
    if (call.is_recursive()) keep(call);
  }
  // A call that is not recursive matters if its result does, or if something else is said of that result.
  const auto is_used = [&](const Call& call) {
    const auto spells = [&](const Call& other) {
      return other.function == Call::Function::Decimal && other.result == call.argument;
    };
    if (call.function == Call::Function::Parse && std::ranges::any_of(facts.calls, spells)) return false;
    TermList given;
    collect_variables(call.result, given);
    if (given.empty() || mentions_any(call.result, live))
      return given.empty() ? call.argument.is_ground() || mentions_any(call.argument, live) : true;
    if (!mentions_any(call.argument, live) || call.function == Call::Function::Decimal) return false;
    return std::ranges::any_of(facts.differences,
                               [&](const auto& d) {
                                 return mentions_any(d.first, given) || mentions_any(d.second, given);
                               }) ||
           std::ranges::any_of(facts.constraints,
                               [&](const Constraint& c) { return mentions_any(c.term, given); }) ||
           std::ranges::any_of(facts.calls,
                               [&](const Call& other) {
                                 return &other != &call && (mentions_any(other.argument, given) ||
                                                            mentions_any(other.result, given));
                               }) ||
           !call.result.is(Term::Kind::Variable);
  };
  for (std::size_t before = ~live.size(); std::exchange(before, live.size()) != live.size();) {
    for (const Call& call : facts.calls) {
      if (is_used(call)) keep(call);
    }
    for (const auto& [a, b] : facts.differences) {
      if (mentions_only(a, live) != mentions_only(b, live) && !a.is_ground() && !b.is_ground())
        keep({.argument = a, .result = b});
    }
  }
  std::erase_if(facts.calls, [&](const Call& call) {
    return !mentions_only(call.argument, live) || !mentions_only(call.result, live);
  });
  std::erase_if(facts.constraints, [&](const Constraint& c) { return !mentions_only(c.term, live); });
  std::erase_if(facts.differences, [&](const auto& d) {
    return !mentions_only(d.first, live) || !mentions_only(d.second, live);
  });
  return facts;
}

Facts without_hashing(Engine& engine, Facts facts) {
  for (Call& call : facts.calls) {
    if (call.function <= Call::Function::Loop ? summary_of(engine, facts, call).hashes
                                              : call.function == Call::Function::Hash)
      call.ran = false;
  }
  return facts;
}

Facts without_guards(Facts facts) {
  const std::vector<Call> all = facts.calls;
  std::erase_if(facts.calls, [&](const Call& call) {
    TermList given;
    collect_variables(call.result, given);
    return call.function == Call::Function::Operate && std::ranges::none_of(all, [&](const Call& other) {
             return other.is_recursive() &&
                    (mentions_any(other.argument, given) || mentions_any(other.result, given));
           });
  });
  return tidy(std::move(facts));
}

Facts without_sources(Facts facts) {
  for (std::size_t index = 0; index < facts.calls.size(); ++index) {
    const Call& call = facts.calls[index];
    if (call.function > Call::Function::Loop || is_honest(call)) continue;
    TermList inputs;
    collect_variables(call.argument, inputs);
    const auto shares = [&](const Call& other) {
      return &other != &call && (other.is_recursive() || other.function == Call::Function::Hash) &&
             (mentions_any(other.argument, inputs) || mentions_any(other.result, inputs));
    };
    TermList outputs;
    collect_variables(call.result, outputs);
    const auto reads = [&](const Call& other) {
      return &other != &call && other.is_recursive() && mentions_any(other.argument, outputs);
    };
    if (std::ranges::none_of(facts.calls, shares) && std::ranges::any_of(facts.calls, reads))
      facts.calls = without(facts.calls, index--);
  }
  return tidy(std::move(facts));
}

Facts shorten(Tester& tester, Facts facts) {
  for (;;) {
    const auto last = std::ranges::find_if(facts.calls.rbegin(), facts.calls.rend(), &Call::is_recursive);
    if (last == facts.calls.rend()) return facts;
    Facts fewer = facts;
    fewer.calls.erase(fewer.calls.begin() + (last.base() - 1 - facts.calls.begin()), fewer.calls.end());
    fewer = tidy(std::move(fewer));
    if (!tester.seems_impossible(fewer)) return facts;
    facts = std::move(fewer);
  }
}

Facts minimize(Tester& tester, Facts facts) {
  const auto drop_each = [&](auto list) {
    for (std::size_t index = (facts.*list).size(); index-- > 0;) {
      if (index >= (facts.*list).size()) continue;
      Facts fewer = facts;
      fewer.*list = without(facts.*list, index);
      if (tester.seems_impossible(fewer)) facts = std::move(fewer);
    }
  };
  drop_each(&Facts::calls);
  facts = tidy(std::move(facts));
  drop_each(&Facts::constraints);
  drop_each(&Facts::differences);
  return tidy(std::move(facts));
}

namespace {

std::optional<Facts> free_starts(Tester& tester, Facts facts, TermMap<Term>& originals, bool variables_only) {
  Engine& engine = tester.engine();
  Terms& terms = engine.terms;
  struct Start {
    Term value;
    Interval range;
    std::vector<std::pair<std::size_t, Position>> places;
  };
  std::vector<Start> starts;
  TermList unchanged;
  for (std::size_t index = 0; index < facts.calls.size(); ++index) {
    const Call& call = facts.calls[index];
    if (call.function > Call::Function::Loop) continue;
    const Summary& summary = summary_of(engine, facts, call);
    for (const Position& at : open_positions(summary.argument)) {
      const Term value = part_at(call.argument, at);
      if (!value || !shape_at(summary.argument, at)->is_range()) continue;
      if (!summary.changing.contains(at)) {
        unchanged.push_back(value);
        continue;
      }
      auto start = std::ranges::find(starts, value, &Start::value);
      if (start == starts.end()) start = starts.insert(start, {value, kIntegers, {}});
      start->range = start->range.meet(shape_at(summary.argument, at)->range);
      start->places.emplace_back(index, at);
    }
  }
  for (const auto& [value, range, places] : starts) {
    if (value.is(Term::Kind::Variable) ? std::ranges::find(unchanged, value) == unchanged.end()
                                       : variables_only)
      continue;
    Facts looser = facts;
    const Term free = new_variable(terms, looser, engine.shapes.integers(range), "i");
    for (const auto& [index, at] : places)
      looser.calls[index].argument = replace_at(terms, looser.calls[index].argument, at, free);
    for (const Number side : {0, 1, -1}) {
      Facts bounded = looser;
      if (side != 0)
        bounded.constraints.push_back(
            {Constraint::Kind::NotNegative, terms.scale(side, terms.subtract(value, free))});
      if (!tester.seems_impossible(bounded)) continue;
      originals[free] = value;
      facts = std::move(bounded);
      break;
    }
  }
  return originals.empty() ? std::nullopt : std::optional(std::move(facts));
}

}  // namespace

std::optional<Facts> loosen(Tester& tester, Facts facts, TermMap<Term>& originals) {
  return free_starts(tester, std::move(facts), originals, false);
}

std::optional<Facts> unalias(Tester& tester, Facts facts, TermMap<Term>& originals) {
  return free_starts(tester, std::move(facts), originals, true);
}

std::optional<Facts> backward(Tester& tester, Facts facts, TermMap<Term>& originals) {
  Engine& engine = tester.engine();
  Terms& terms = engine.terms;
  bool changed = false;
  for (std::size_t index = 0; index < facts.calls.size(); ++index) {
    const Call loop = facts.calls[index];
    if (loop.function != Call::Function::Loop) continue;
    const Summary& summary = summary_of(engine, facts, loop);
    if (!summary.hashes) continue;
    changed = true;
    facts.calls[index] = {Call::Function::Reach, terms.tuple({loop.argument, loop.result}), terms.unit(),
                          loop.ran};
    const auto& fixed = engine.loops.of(summary).fixed;
    for (const Position& at : open_positions(summary.argument)) {
      const Term end = facts.calls[index].argument[1];
      if (std::ranges::find(fixed, at) != fixed.end() || !part_at(end, at)) continue;
      Facts looser = facts;
      const Term free = new_variable(terms, looser, shape_at(summary.argument, at), "left");
      looser.calls[index].argument = terms.tuple({loop.argument, replace_at(terms, end, at, free)});
      if (!tester.seems_impossible(tidy(looser))) continue;
      originals[free] = part_at(end, at);
      facts = std::move(looser);
    }
  }
  return changed ? std::optional(tidy(std::move(facts))) : std::nullopt;
}

}  // namespace authcheck::checker::prover
