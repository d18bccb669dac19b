#include "checker/prove/slice.h"

#include <algorithm>

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

template <class List>
List without(List list, std::size_t index) {
  list.erase(list.begin() + static_cast<std::ptrdiff_t>(index));
  return list;
}

/// Whether the term says nothing that its shape does not.
bool is_arbitrary(Term term, const Shape* shape) {
  if (term.is(Term::Kind::Variable)) return includes(term->shape, shape);
  if (shape->any || shape->alternatives() != 1) return false;
  if (shape->cases.empty()) return term.is_ground() && !shape->constants.empty();
  return term.is(Term::Kind::Compound) &&
         std::ranges::equal(term->parts, shape->cases[0].parts, is_arbitrary);
}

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

/// Puts each recursive call after those that make what it is given, and the honest values first.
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
      return is_honest(call) || std::none_of(next, calls.end(), [&](const Call& maker) {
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
    others.calls = without(others.calls, index);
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

Facts without_hashing(Engine& engine, Facts facts) {
  for (Call& call : facts.calls) {
    if (call.function <= Call::Function::Loop ? summary_of(engine, facts, call).hashes
                                              : call.function == Call::Function::Hash)
      call.ran = false;
  }
  return facts;
}

Facts without_guards(Terms& terms, Facts facts) {
  const std::vector<Call> all = facts.calls;
  std::erase_if(facts.calls, [&](const Call& call) {
    if (call.function != Call::Function::Operate && call.function != Call::Function::Quotient) return false;
    TermList given;
    collect_variables(call.result, given);
    const bool recurs = std::ranges::any_of(all, [&](const Call& other) {
      return other.is_recursive() &&
             (mentions_any(other.argument, given) || mentions_any(other.result, given));
    });
    // The constraints say all that a quotient does, once a match has found it.
    return call.function == Call::Function::Quotient ? recurs || given.empty() : !recurs;
  });
  return tidy(terms, std::move(facts));
}

Facts without_idle_calls(Engine& engine, Facts facts,
                         const std::function<bool(const Facts&, std::size_t)>& implied) {
  for (std::size_t index = facts.calls.size(); index-- > 0;) {
    const Call& call = facts.calls[index];
    if (call.function > Call::Function::Build || is_honest(call)) continue;
    const Summary& summary = summary_of(engine, facts, call);
    Facts others = facts;
    others.calls = without(others.calls, index);
    TermList given;
    collect_variables(call.result, given);
    const bool idle = is_arbitrary(call.result, summary.result) && !is_used(others, given);
    if (!(call.ran && summary.hashes) && (idle || implied(facts, index))) facts = std::move(others);
  }
  return tidy(engine.terms, std::move(facts));
}

Facts without_sources(Terms& terms, Facts facts) {
  for (std::size_t index = 0; index < facts.calls.size(); ++index) {
    const Call& call = facts.calls[index];
    if (call.function > Call::Function::Loop || is_honest(call)) continue;
    TermList inputs;
    collect_variables(call.argument, inputs);
    // To be told how much to read is not to share.
    std::erase_if(inputs, [&](Term v) {
      return v.is_data_variable() && is_list(v->shape) &&
             !replace(terms, call.argument, {{terms.length(v), terms.integer(0)}}).mentions(v);
    });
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
  return tidy(terms, std::move(facts));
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

Facts minimize(Tester& tester, Facts facts) {
  Terms& terms = tester.engine().terms;
  const auto drop_each = [&](auto list) {
    for (std::size_t index = (facts.*list).size(); index-- > 0;) {
      if (index >= (facts.*list).size()) continue;
      Facts fewer = facts;
      fewer.*list = without(facts.*list, index);
      if (tester.seems_impossible(fewer)) facts = std::move(fewer);
    }
  };
  drop_each(&Facts::calls);
  facts = tidy(terms, std::move(facts));
  drop_each(&Facts::constraints);
  drop_each(&Facts::differences);
  return tidy(terms, std::move(facts));
}

Instance without_counts(Engine& engine, const Clause& clause) {
  Facts facts = clause.facts;
  Binding values = clause.variables;
  const std::function<Term(Term, const Shape*)> loosen = [&](Term term, const Shape* shape) {
    if (shape->is_range() && !shape->range.is_point() && term.is_ground()) {
      values.push_back(term);
      return new_variable(engine.terms, facts, shape, "count");
    }
    const Shape::Case* found =
        term.is(Term::Kind::Compound) ? shape->find(term->head, term->parts.size()) : nullptr;
    TermList parts = term->parts;
    for (std::size_t i = 0; found != nullptr && i < parts.size(); ++i)
      parts[i] = loosen(parts[i], found->parts[i]);
    return engine.terms.rebuild(term, std::move(parts));
  };
  for (Call& call : facts.calls) {
    if (call.function == Call::Function::Apply && is_users(call))
      call.result = loosen(call.result, summary_of(engine, clause.facts, call).result);
  }
  Instance made = make_clause(engine.terms, facts);
  for (Term& value : made.binding) value = apply_binding(engine.terms, value, values);
  return made;
}

std::string functions_of(const Engine& engine, const Facts& facts) {
  std::string names;
  for (const Call& call : facts.calls) {
    if (call.is_recursive() && !is_decoding(call))
      names += engine.name_of(function_of(call)) + (call.function == Call::Function::Reach ? "< " : " ");
  }
  return names;
}

bool climbs(Engine& engine, const Facts& facts) {
  const auto made_by = [&](Term term, bool honest) {
    return std::ranges::any_of(facts.calls, [&](const Call& call) {
      return call.is_recursive() && is_honest(call) == honest && feeds(call, term);
    });
  };
  return std::ranges::any_of(facts.calls, [&](const Call& call) {
    if (call.function != Call::Function::Loop || !summary_of(engine, facts, call).hashes) return false;
    const std::set<Position>& changing = summary_of(engine, facts, call).changing;
    const auto somewhere = [&](Term state, bool honest) {
      return std::ranges::any_of(changing, [&](const Position& at) {
        return part_at(state, at) && made_by(part_at(state, at), honest);
      });
    };
    return somewhere(call.result, true) && !somewhere(call.argument, false);
  });
}

Facts backward(Engine& engine, Facts facts) {
  for (Call& call : facts.calls) {
    if (call.function != Call::Function::Loop || !summary_of(engine, facts, call).hashes) continue;
    call = {Call::Function::Reach, engine.terms.tuple({call.argument, call.result}), engine.terms.unit(),
            call.ran};
  }
  return facts;
}

}  // namespace authcheck::checker::prover
