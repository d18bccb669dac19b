#include "checker/prove/clause.h"

#include <algorithm>

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

Term instance_of(Path& path, Term pattern, Binding binding) {
  for (Term& value : binding) value = value ? path.resolve(value) : value;
  return apply_binding(path.terms(), pattern, binding);
}

bool in_range(Path& path, Term integer, Interval range) {
  return path.test(path.at_most(path.terms().integer(range.low), integer)) &&
         path.test(path.at_most(integer, path.terms().integer(range.high)));
}

/// Whether the value has the shape. It splits on a bound that is in doubt.
bool conforms(Path& path, Term value, const Shape* shape) {
  if (path.has_shape(value, shape)) return true;
  if (!shape->is_range() && !shape->is_string()) return false;
  value = path.expose(value);
  if (shape->is_range()) return value.is_integer() && in_range(path, value, shape->range);
  return value.is_string() && in_range(path, path.terms().length(value), shape->length) &&
         path.has_shape(value, shape);
}

/// Whether each integer that the pattern holds is one of OCaml's under the binding. It splits on one in
/// doubt.
bool has_real_integers(Path& path, Term pattern, const Binding& binding) {
  if (pattern.is_ground() || pattern.is_string()) return true;
  if (pattern.is_integer()) return in_range(path, instance_of(path, pattern, binding), kIntegers);
  return std::ranges::all_of(pattern->parts,
                             [&](Term part) { return has_real_integers(path, part, binding); });
}

/// A `Loop` is also a `Reach`.
const Call* fact_for(Path& path, Call::Function function, Term argument) {
  argument = path.resolve(argument);
  const Call* best = nullptr;
  for (const Call& call : path.facts().calls) {
    const bool reaches = function == Call::Function::Reach && call.function == Call::Function::Loop &&
                         path.resolve(path.terms().tuple({call.argument, call.result})) == argument;
    if ((reaches || (call.function == function && path.resolve(call.argument) == argument)) &&
        (best == nullptr || call.ran))
      best = &call;
  }
  return best;
}

/// A call that is no fact though it was just made is one that hashes nothing.
bool has_run(Path& path, Call::Function function, Term argument) {
  const Call* fact = fact_for(path, function, argument);
  return fact != nullptr ? fact->ran : function != Call::Function::Loop && function != Call::Function::Hash;
}

}  // namespace

Facts map_terms(const Facts& facts, const std::function<Term(Term)>& image) {
  Facts mapped = facts;
  for (Call& call : mapped.calls) {
    call.settled = false;
    call.argument = image(call.argument);
    call.result = image(call.result);
  }
  for (Constraint& constraint : mapped.constraints) constraint.term = image(constraint.term);
  for (auto& [a, b] : mapped.differences) {
    a = image(a);
    b = image(b);
  }
  return mapped;
}

Instance make_clause(Terms& terms, const Facts& facts) {
  Instance made;
  Clause& clause = made.clause;
  TermList all;
  clause.facts = map_terms(facts, [&](Term term) {
    collect_variables(term, made.binding);
    for (std::size_t i = clause.variables.size(); i < made.binding.size(); ++i) {
      clause.variables.push_back(
          terms.variable(static_cast<std::uint32_t>(i), made.binding[i]->shape, made.binding[i]->label));
    }
    return all.emplace_back(terms.substitute(term, [&](Term variable) {
      return clause.variables[static_cast<std::size_t>(std::ranges::find(made.binding, variable) -
                                                       made.binding.begin())];
    }));
  });
  clause.facts.bindings.assign(clause.variables.size(), Term());
  for (Call& call : clause.facts.calls) {
    call.unfolded = false;
    call.generation = 0;
    all.push_back(terms.integer(static_cast<int>(call.function) * 2 + (call.ran ? 1 : 0), "call"));
  }
  for (const Constraint& constraint : clause.facts.constraints)
    all.push_back(terms.integer(-1 - static_cast<int>(constraint.kind)));
  clause.key = terms.tuple(all);
  return made;
}

Facts resolved(Engine& engine, const Facts& facts) {
  Trail trail;
  Path path(engine, facts, trail);
  return map_terms(facts, [&](Term term) { return path.resolve(term); });
}

Term apply_binding(Terms& terms, Term pattern, const Binding& binding) {
  if (pattern.is_ground()) return pattern;
  if (pattern.is(Term::Kind::Variable)) return binding[static_cast<std::size_t>(pattern->constant)];
  TermList parts = pattern->parts;
  for (Term& part : parts) {
    part = apply_binding(terms, part, binding);
    if (!part) return {};
  }
  return terms.rebuild(pattern, std::move(parts));
}

Instance through(Terms& terms, Instance inner, const Binding& outer) {
  for (Term& value : inner.binding) value = apply_binding(terms, value, outer);
  return inner;
}

bool has_real_bytes(Path& path, Term pattern, const Binding& binding) {
  if (pattern.is_ground()) return true;
  if (pattern.is(Term::Kind::Byte)) return in_range(path, instance_of(path, pattern[0], binding), kBytes);
  return std::ranges::all_of(pattern->parts, [&](Term part) { return has_real_bytes(path, part, binding); });
}

// The premises that keep an argument in range may not have been tested yet, and the fact stays if they fail.
Term ghost_call(Engine& engine, Path& path, const Call& pattern, const Binding& binding,
                std::uint8_t generation) {
  const Term argument = instance_of(path, pattern.argument, binding);
  if (pattern.function == Call::Function::Reach)
    return fact_for(path, pattern.function, argument) != nullptr ? pattern.result : Term();
  const Term known = path.find(pattern.function, argument);
  if (known && pattern.is_recursive()) return known;
  // A quotient is one of mathematical integers.
  if (!known && pattern.function != Call::Function::Quotient &&
      !(has_real_bytes(path, pattern.argument, binding) &&
        has_real_integers(path, pattern.argument, binding)))
    return {};
  if (pattern.function == Call::Function::Element) return path.element(argument[0], argument[1]);
  if (!pattern.is_recursive()) return path.call(pattern.function, argument, false);
  if (!engine.space.fits(path, argument)) return {};
  Run run(engine, path);
  run.stamp = {.ran = false, .generation = generation};
  return run.record(pattern.function, argument);
}

// Every call in a clause is of a function that is total where a summary covers it, so asking for the result
// of one that fits adds nothing untrue. But that it `ran` is a premise like any other.
void exclude(Engine& engine, Path& path, const Clause& clause, const Binding& binding,
             std::uint8_t generation) {
  for (std::size_t i = 0; i < binding.size(); ++i) {
    if (!binding[i] || !conforms(path, binding[i], clause.variables[i]->shape)) return;
  }
  const auto instance = [&](Term pattern) { return instance_of(path, pattern, binding); };
  // The proof of a clause takes its bytes for granted, though a generalization may have dropped what said so.
  if (!has_real_bytes(path, clause.key, binding)) return;
  for (const Call& call : clause.facts.calls) {
    const Term result = ghost_call(engine, path, call, binding, generation);
    if (!result || (call.ran && !has_run(path, call.function, instance(call.argument)))) return;
    if (!path.equal(result, instance(call.result))) return;
  }
  for (const auto& [kind, term] : clause.facts.constraints) {
    if (!path.test({kind, instance(term)})) return;
  }
  for (const auto& [a, b] : clause.facts.differences) {
    if (path.equal(instance(a), instance(b))) return;
  }
  // The shape of a variable lets any length pass, yet the proof of the clause has relied on the bound.
  Held held;
  held.add_calls(path.facts());
  if (held.allows_lengths(path, path.terms().tuple(binding))) throw Impossible{};
}

// A counterexample of least rank would make a lower one of any instance that holds, so none does.
bool descends(Engine& engine, Path& path, const Hypothesis& goal, const Hypothesis& hypothesis,
              const Binding& binding) {
  const Term subject = apply_binding(path.terms(), hypothesis.subject, binding);
  if (!subject || goal.measure != hypothesis.measure) return false;
  if (!goal.measure) {
    Run run(engine, path);
    run.stamp = {.ran = false, .generation = 1};
    run.step(goal.subject, Run::Stop::AtTailCall);
    return std::ranges::any_of(run.effects().calls,
                               [&](Term made) { return path.resolve(made) == path.resolve(subject); });
  }
  Scale scale(path);
  const Term lower = scale.read({*goal.measure, {}}, subject);
  const Term own = scale.read({*goal.measure, {}}, goal.subject);
  return lower && own && path.entails(path.less(lower, own));
}

}  // namespace authcheck::checker::prover
