#include "checker/prove/generalize.h"

#include <algorithm>

#include "checker/prove/testing.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr int kEffort = 120;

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
  const std::vector<Call> all = facts.calls;
  std::erase_if(facts.calls, [&](const Call& call) {
    return call.function == Call::Function::Parse && std::ranges::any_of(all, [&](const Call& other) {
             return other.function == Call::Function::Decimal && other.result == call.argument;
           });
  });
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

Facts without_hashing(Facts facts) {
  for (Call& call : facts.calls) call.ran = false;
  return facts;
}

Facts without_sources(Facts facts) {
  for (std::size_t index = 0; index < facts.calls.size(); ++index) {
    const Call& call = facts.calls[index];
    if (call.function > Call::Function::Loop || call.argument[0][0].is(Head::Kind::Native)) continue;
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

Facts minimize(Unfolder& unfolder, Facts facts) {
  const auto drop_each = [&](auto list) {
    for (std::size_t index = (facts.*list).size(); index-- > 0;) {
      if (index >= (facts.*list).size()) continue;
      Facts fewer = facts;
      fewer.*list = without(facts.*list, index);
      if (!has_example(unfolder, fewer, kEffort)) facts = std::move(fewer);
    }
  };
  drop_each(&Facts::calls);
  facts = tidy(std::move(facts));
  drop_each(&Facts::constraints);
  drop_each(&Facts::differences);
  return tidy(std::move(facts));
}

std::optional<Facts> backward(Engine& engine, Unfolder& unfolder, Facts facts, TermMap<Term>& originals) {
  Terms& terms = engine.terms;
  bool changed = false;
  for (std::size_t index = 0; index < facts.calls.size(); ++index) {
    const Call loop = facts.calls[index];
    if (loop.function != Call::Function::Loop) continue;
    Trail trail;
    Path path(engine, facts, trail);
    const Summary& summary = engine.summaries.of(path, loop.argument);
    if (!summary.hashes) continue;
    changed = true;
    facts.calls[index] = {Call::Function::Reach, terms.tuple({loop.argument, loop.result}), terms.unit(),
                          loop.ran};
    const auto& fixed = engine.loops.of(summary).fixed;
    for (const Position& at : open_positions(summary.argument)) {
      const Term end = facts.calls[index].argument[1];
      if (std::ranges::find(fixed, at) != fixed.end() || !part_at(end, at)) continue;
      Facts looser = facts;
      looser.bindings.emplace_back();
      const Term free = terms.variable(static_cast<std::uint32_t>(facts.bindings.size()),
                                       shape_at(summary.argument, at), "left");
      looser.calls[index].argument = terms.tuple({loop.argument, replace_at(terms, end, at, free)});
      if (has_example(unfolder, tidy(looser), kEffort)) continue;
      originals[free] = part_at(end, at);
      facts = std::move(looser);
    }
  }
  return changed ? std::optional(tidy(std::move(facts))) : std::nullopt;
}

}  // namespace authcheck::checker::prover
