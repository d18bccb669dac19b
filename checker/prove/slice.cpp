#include "checker/prove/slice.h"

#include <algorithm>

#include "checker/prove/driver.h"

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

}  // namespace

Facts without_hashing(Engine& engine, Facts facts) {
  for (Call& call : facts.calls) {
    if (is_digest(call) || call.argument.is_ground()) continue;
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
  return through(engine.terms, make_clause(engine.terms, facts), values);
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
  const auto is_computed = [&](Term term) {
    return std::ranges::any_of(facts.calls, [&](const Call& call) {
      return call.is_recursive() && !is_honest(call) && feeds(call, term);
    });
  };
  const auto is_a_root = [&](Term term) {
    return std::ranges::any_of(facts.calls, [&](const Call& call) {
      return is_honest(call) && feeds(call, term) && !is_computed(subject_of(call));
    });
  };
  return std::ranges::any_of(facts.calls, [&](const Call& call) {
    if (call.function != Call::Function::Loop || !summary_of(engine, facts, call).hashes) return false;
    const std::set<Position>& changing = summary_of(engine, facts, call).changing;
    const auto somewhere = [&](Term state, const auto& is_wanted) {
      return std::ranges::any_of(changing, [&](const Position& at) {
        const Term part = part_at(state, at);
        return part && !part.is_integer() && is_wanted(part);
      });
    };
    return somewhere(call.result, is_a_root) && !somewhere(call.argument, is_computed);
  });
}

Facts backward(Engine& engine, Facts facts) {
  for (Call& call : facts.calls) {
    if (call.function == Call::Function::Loop && summary_of(engine, facts, call).hashes)
      call = as_reach(engine.terms, call);
  }
  return facts;
}

Facts toward_the_root(Engine& engine, Facts facts, bool about_collisions) {
  if (about_collisions && climbs(engine, facts)) facts = backward(engine, std::move(facts));
  for (Call& call : facts.calls) {
    if (call.function != Call::Function::Loop || summary_of(engine, facts, call).hashes) continue;
    const auto is_directed = [&](const Call& walk) {
      return &walk != &call && looks_at_honest(facts, walk) && feeds(call, walk.argument);
    };
    if (!looks_at_honest(facts, call) && std::ranges::any_of(facts.calls, is_directed))
      call = as_reach(engine.terms, call);
  }
  const TermList resting = resting_values(engine, facts);
  std::stable_partition(facts.calls.begin(), facts.calls.end(),
                        [&](const Call& call) { return !rests(call, resting); });
  return facts;
}

}  // namespace authcheck::checker::prover
