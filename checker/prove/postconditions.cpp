#include "checker/prove/postconditions.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/prove/induction.h"
#include "checker/prove/tidy.h"
#include "model/term/print.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr int kMostFreed = 3;

/// Whether no other recursive call is given what this one gives.
bool is_last(const Facts& facts, const Call& call) {
  return std::ranges::none_of(facts.calls, [&](const Call& other) {
    return &other > &call && other.is_recursive() && feeds(call, other.argument);
  });
}

/// With the sign of each integer in its shape, where it outlives the constraints that imply it.
Facts with_signs(Engine& engine, const Facts& facts) {
  TermList variables;
  for (const Constraint& known : facts.constraints) collect_variables(known.term, variables);
  Trail trail;
  Path path(engine, facts, trail);
  for (const Term variable : variables) {
    if (variable.is_integer())
      path.assume(path.at_most(engine.terms.integer(path.known_bounds(variable).low), variable));
  }
  return resolved(engine, path.facts());
}

/// The result with a new variable for each part that holds none of these.
Term loosened(Path& path, Term result, const Shape* shape, const TermList& kept) {
  if (!mentions_any(result, kept)) return path.fresh(shape, "result");
  const bool opens = result.is(Term::Kind::Compound) && !is_sequence(shape);
  const Shape::Case* found = opens ? shape->find(result->head, result->parts.size()) : nullptr;
  if (found == nullptr) return result;
  TermList parts = result->parts;
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i] = loosened(path, parts[i], found->parts[i], kept);
  return path.terms().rebuild(result, std::move(parts));
}

/// The facts with nothing known of one call's result, apart from where it goes.
Facts with_any_result(Engine& engine, const Facts& facts, std::size_t index) {
  const Call& call = facts.calls[index];
  const Summary& summary = summary_of(engine, facts, call);
  TermList passed_on;
  for (const Call& other : facts.calls) {
    if (other.is_recursive() && (&other > &call || is_honest(other)))
      collect_variables(other.argument, passed_on);
  }
  std::erase_if(passed_on, [&](Term variable) {
    const auto gives_it = [&](const Call& earlier) { return earlier.result.mentions(variable); };
    return !gives(call, variable) || std::ranges::any_of(std::span(facts.calls).first(index), gives_it);
  });
  Trail trail;
  Path path(engine, {.bindings = facts.bindings}, trail);
  Facts freed = facts;
  Term& result = freed.calls[index].result;
  if (call.function == Call::Function::Loop) {
    for (const Position& at : summary.changing) {
      result = replace_at(engine.terms, result, at,
                          loosened(path, part_at(result, at), shape_at(summary.argument, at), passed_on));
    }
  } else {
    result = loosened(path, result, summary.result, passed_on);
  }
  freed.bindings = path.facts().bindings;
  // What is said of the old result goes with it.
  TermList old;
  collect_variables(call.result, old);
  std::erase_if(old, [&](Term variable) {
    return std::ranges::any_of(freed.calls, [&](const Call& other) {
      return other.is_recursive() && (other.argument.mentions(variable) || other.result.mentions(variable));
    });
  });
  std::erase_if(freed.differences,
                [&](const auto& d) { return mentions_any(d.first, old) || mentions_any(d.second, old); });
  std::erase_if(freed.constraints, [&](const Constraint& known) { return mentions_any(known.term, old); });
  return freed;
}

/// Like `tidy`, but a digest of what is left stays, since a result may turn out to be that.
Facts tidy_keeping_digests(Terms& terms, const Facts& facts) {
  Facts kept = tidy(terms, facts);
  for (const Call& call : facts.calls) {
    if (call.function != Call::Function::Hash || is_used(kept, {call.result})) continue;
    TermList hashed;
    collect_variables(call.argument, hashed);
    const auto is_live = [&](Term variable) { return is_used(kept, {variable}); };
    if (!hashed.empty() && std::ranges::all_of(hashed, is_live)) kept.calls.insert(kept.calls.begin(), call);
  }
  return kept;
}

/// That some of the equations fail.
std::pair<Term, Term> breach_of(Terms& terms, const std::vector<Equation>& equations) {
  TermList left, right;
  for (const Equation& equation : equations) {
    left.push_back(equation.own);
    right.push_back(equation.value);
  }
  return equations.size() == 1 ? std::pair(left[0], right[0])
                               : std::pair(terms.tuple(left), terms.tuple(right));
}

Facts with_breach(Facts setting, const std::pair<Term, Term>& breach) {
  setting.differences.push_back(breach);
  return setting;
}

/// Without each computed input and each inequality that small tests do not miss. The tests are too small to
/// tell whether a precondition is needed, and one does no harm.
Facts fewest_premises(Tester& tester, Facts setting, const std::pair<Term, Term>& breach) {
  Terms& terms = tester.engine().terms;
  TermList named;
  collect_variables(terms.tuple({breach.first, breach.second}), named);
  const auto drop_each = [&](auto list, const auto& may_go) {
    for (std::size_t index = (setting.*list).size(); index-- > 0;) {
      if (index >= (setting.*list).size() || !may_go((setting.*list)[index])) continue;
      Facts fewer = setting;
      (fewer.*list).erase((fewer.*list).begin() + static_cast<std::ptrdiff_t>(index));
      fewer = tidy_keeping_digests(terms, fewer);
      if (std::ranges::all_of(named, [&](Term variable) { return is_used(fewer, {variable}); }) &&
          tester.test(with_breach(fewer, breach)) == Tester::Outcome::NoExample)
        setting = std::move(fewer);
    }
  };
  drop_each(&Facts::calls, [&](const Call& call) {
    return is_users(call) && !call.result.is_ground() &&
           (is_last(setting, call) || computes_integer(tester.engine(), setting, call));
  });
  drop_each(&Facts::constraints,
            [](const Constraint& known) { return known.kind != Constraint::Kind::Zero; });
  return setting;
}

}  // namespace

std::optional<Postcondition> postcondition_of(Tester& tester, const Facts& facts) {
  Engine& engine = tester.engine();
  const Facts open = with_signs(engine, facts);
  Terms& terms = engine.terms;
  const auto is_new = [&](Term term) {
    TermList variables;
    collect_variables(term, variables);
    return variables.at(0)->constant >= std::ssize(open.bindings);
  };
  // All that follows the first wrong turn is in question.
  Facts freed = open;
  int tries = 0;
  for (std::size_t index = open.calls.size(); index-- > 0 && tries < kMostFreed;) {
    if (open.calls[index].function > Call::Function::Loop || !is_users(open.calls[index])) continue;
    ++tries;
    freed = with_any_result(engine, freed, index);
    const Instance relaxed = make_clause(terms, tidy_keeping_digests(terms, freed));
    if (tester.seems_impossible(relaxed.clause.facts)) continue;
    std::vector<Equation> equations = equations_of(tester, relaxed.clause);
    std::erase_if(equations, [&](const Equation& equation) {
      return !is_new(apply_binding(terms, equation.own, relaxed.binding));
    });
    if (equations.empty()) continue;
    const std::pair<Term, Term> breach = breach_of(terms, equations);
    // The new results are left for `complete` to find.
    Instance claim =
        through(terms, make_clause(terms, with_breach(relaxed.clause.facts, breach)), relaxed.binding);
    for (Term& value : claim.binding) value = is_new(value) ? Term() : value;
    if (!would_exclude(engine, {claim}, open)) continue;
    const Facts setting = fewest_premises(tester, relaxed.clause.facts, breach);
    Printer print;
    const std::string premise = fmt::format("{}", fmt::join(print(setting), " and "));
    const std::string own = print(breach.first);
    return Postcondition{setting,
                         {fmt::format("if {}, then {} = {}", premise, own, print(breach.second)),
                          with_breach(setting, breach)}};
  }
  return std::nullopt;
}

std::vector<Instance> claims_against(Tester& tester, const Facts& contrary, const Instance& wider) {
  Engine& engine = tester.engine();
  const Clause& setting = wider.clause;
  std::vector<Cases> splits{{setting.facts}};
  for (const Term variable : setting.variables) {
    const auto gives_it = [&](const Call& call) { return is_users(call) && gives(call, variable); };
    if (variable.is_data_variable() && !is_sequence(variable->shape) &&
        variable->shape->alternatives() == 2 && std::ranges::any_of(setting.facts.calls, gives_it))
      splits.insert(splits.begin() + 1,
                    *cases_after(engine, setting.facts, [&](Path& path) { path.expose(variable); }));
  }
  for (const Cases& split : splits) {
    std::vector<Instance> claims;
    for (const Facts& part : split) {
      const Instance one = make_clause(engine.terms, resolved(engine, part));
      const std::vector<Equation> equations = equations_of(tester, one.clause);
      if (equations.empty()) continue;
      Instance& claim = claims.emplace_back(through(
          engine.terms,
          make_clause(engine.terms, with_breach(one.clause.facts, breach_of(engine.terms, equations))),
          one.binding));
      // What is under a constructor is left for `complete` to find.
      Binding outer = wider.binding;
      outer.resize(part.bindings.size());
      claim = through(engine.terms, std::move(claim), outer);
    }
    if (would_exclude(engine, claims, contrary)) return claims;
  }
  return {};
}

}  // namespace authcheck::checker::prover
