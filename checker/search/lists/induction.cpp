#include "checker/search/lists/induction.h"

#include "checker/search/path/trace.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// Pushes one step of a call of which it is asked whether it ends.
bool look_into(Path& path, Term question) {
  for (const char* axiom : {"returns", "ends"})
    path.push(path.context().formula(path.note(axiom, {call_in(question)})));
  return true;
}

}  // namespace

bool look_into_reader(Path& path, Term question) {
  return question.is(Op::Ends) && path.context().is_reader(question->symbol) &&
         path.first_time(path.theory().tuple(Terms{call_in(question)})) && look_into(path, question);
}

Term statement(Context& context, const Instance& instance) {
  const auto* theorem = std::get_if<Instance::Theorem>(&instance.of);
  if (theorem == nullptr) return context.formula(context.use(instance));
  const Lemma& lemma = context.kernel.lemmas()[theorem->number].lemma;
  return substitute(lemma.claim, lemma.parameters, instance.args);
}

std::optional<std::size_t> ListInduction::propose(Context& context) const {
  const Term claim = implies(premise, conclusion);
  const Term unfolded = context.fresh(Sort::Bool, "unfolded");
  Path path(context);
  path.advise = [&](Term question) {
    return (advise && advise(path)) || look_into_reader(path, question) ||
           (question.is(Op::Ends) && context.is_recursive(question->symbol) && path.first_time(unfolded) &&
            look_into(path, question));
  };
  Terms facts{premise};
  for (const Instance& one : known) path.note(context.use(one)), facts.push_back(statement(context, one));
  facts.insert(facts.end(), {implies(is(kCons, list), substitute(claim, parameters, smaller)),
                             !(advise ? as_question(conclusion) : conclusion)});
  if (!path.assume(all_of(context.theory, facts), [&] { return false; })) return std::nullopt;
  path.note(context.use({Instance::Hypothesis{0}, smaller}));
  return propose_along(list, parameters, claim, path);
}

bool shows_in_step(Path& path, Term whole, Term part, Op flag, Term claim) {
  Context& context = path.context();
  path.opens_readers = false;
  path.keeps_checks = true;
  const auto step = [&](Term call, const Path::Next& next) {
    Terms args = call->args;
    for (Term& argument : args) argument = path.value(argument);
    if (contains(args, Term())) return false;
    const std::size_t number = path.call_of(make(call.head(), args));
    return path.assume(context.theory.boolean(true), next, [&] {
      if (path.calls()[number].ends && path.calls()[number].is_open) path.unfold(number, call == whole);
    });
  };
  const auto stuck = [&] { return trace(Detail::Cases, "no law ", claim, " at ", path), false; };
  const auto conclude = [&] {
    Term derived = context.formula(path.note("ends", {part}));
    if (flag == Op::Real) derived = derived && context.formula(path.note("really", {part}));
    return path.assume(derived, [&] { return step(part, [&] { return path.assume(!claim, stuck); }); });
  };
  return whole ? step(whole, conclude) : conclude();
}

std::size_t propose_along(Term list, Terms parameters, Term claim, Path& path) {
  path.note("count", {tail_of(list)});
  path.note("congruence", {make(Op::Count, {list}), spell_out(kCons, list)});
  return path.context().propose(std::move(parameters), claim, {make(Op::Count, {list})}, path.uses);
}

}  // namespace authcheck::checker::search
