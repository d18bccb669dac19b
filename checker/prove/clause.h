// Clauses, and the one rule by which a proof uses a lemma or an induction hypothesis. This file is trusted.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "model/eval/symbolic/run.h"
#include "model/path/measure.h"

namespace authcheck::checker::prover {

using symbolic::Call;
using symbolic::Engine;
using symbolic::Facts;
using symbolic::Path;
using symbolic::Term;
using symbolic::TermList;

/// Where the value is, in the result of a call that returns.
inline const symbolic::Position kPayload{0, 0};

/// Which function a recursive call is of.
inline Term function_of(const Call& call) {
  return (call.function == Call::Function::Reach ? call.argument[0] : call.argument)[0][0];
}
inline symbolic::Head code_of(const Call& call) { return function_of(call)->head; }

/// Whether it is a call of a function that the relation defines, such as the digest of an honest value.
inline bool is_honest(const Call& call) {
  return call.is_recursive() && code_of(call).kind == symbolic::Head::Kind::Native;
}

/// The ideal's value, in a call that `is_honest`.
inline Term subject_of(const Call& call) { return call.argument[0]->parts.back(); }

inline bool is_digest(const Call& call) {
  const Term made = is_honest(call) ? part_at(call.result, kPayload) : Term();
  return made && made.is_string();
}

inline bool is_decoding(const Call& call) {
  return call.is_recursive() && !is_honest(call) && !code_of(call).group->recursive;
}

/// Whether it is a call of one of the user's recursive functions.
inline bool is_users(const Call& call) {
  return call.is_recursive() && !is_honest(call) && !is_decoding(call);
}

/// What a `Loop` implies.
inline Call as_reach(symbolic::Terms& terms, Call loop) {
  loop.function = Call::Function::Reach;
  loop.argument = terms.tuple({loop.argument, loop.result});
  loop.result = terms.unit();
  return loop;
}

/// Whether the variable stands for a part of the call's result, and not of its argument.
inline bool gives(const Call& call, Term variable) {
  return call.result.mentions(variable) && !call.argument.mentions(variable);
}

/// Whether the term holds something that the call gives.
inline bool feeds(const Call& call, Term term) {
  TermList variables;
  collect_variables(term, variables);
  return std::ranges::any_of(variables, [&](Term variable) { return gives(call, variable); });
}

/// A term for each variable of a clause, by its number. Null where none is chosen yet.
using Binding = TermList;

/// The claim that its facts hold for no values of its variables, which are numbered from 0.
struct Clause {
  Facts facts;
  TermList variables;
  Term key;  ///< The same for two clauses only if they say the same.
};

/// A clause, and the binding under which its facts are some facts that were given.
struct Instance {
  Clause clause;
  Binding binding;
};

/// The facts must be free of bound variables.
Instance make_clause(symbolic::Terms& terms, const Facts& facts);

Facts map_terms(const Facts& facts, const std::function<Term(Term)>& image);

/// The same facts with every bound variable filled in.
Facts resolved(Engine& engine, const Facts& facts);

/// Null if the pattern has a variable that is not bound.
Term apply_binding(symbolic::Terms& terms, Term pattern, const Binding& binding);

/// The instance with its values, which are over some clause's variables, restated by that clause's binding.
Instance through(symbolic::Terms& terms, Instance inner, const Binding& outer);

/// Whether each byte in the pattern has a code from 0 to 255 under the binding. It splits on one that is in
/// doubt. A path takes each byte for granted, so it must be told nothing of an instance that fails this.
bool has_real_bytes(Path& path, Term pattern, const Binding& binding);

/// The result of the call under the binding, as a ghost if it is new. Null where there may be no such call:
/// the argument is no value of OCaml, or the call may not fit in memory, or it is a `Reach` that is no fact.
Term ghost_call(Engine& engine, Path& path, const Call& pattern, const Binding& binding,
                std::uint8_t generation);

/// Ends the path where all the facts of a true clause hold under the binding, splitting to find out where.
void exclude(Engine& engine, Path& path, const Clause& clause, const Binding& binding,
             std::uint8_t generation = 1);

/// A clause that may be assumed where its rank is lower than that of the clause being proved.
struct Hypothesis {
  const Clause* clause;
  /// With none, the subject is the argument of a call, and its rank is the depth of that call's recursion.
  std::optional<symbolic::Measure::Kind> measure;
  Term subject;  ///< The part of the clause that is measured.
};

/// Whether the instance of `hypothesis` ranks below `goal`, whose variables are the path's own.
bool descends(Engine& engine, Path& path, const Hypothesis& goal, const Hypothesis& hypothesis,
              const Binding& binding);

}  // namespace authcheck::checker::prover
