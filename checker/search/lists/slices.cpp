#include "checker/search/lists/slices.h"

#include "checker/search/lists/appends.h"
#include "checker/search/lists/induction.h"

#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// What each of the function's own calls lowers by one: an argument, or its distance from a counter.
std::vector<std::pair<Term, Term>> positions_of(Context& context, Symbol symbol, Term list) {
  const Terms& own = context.function(symbol).parameters;
  std::vector<std::pair<Term, Term>> found;
  const auto is_integer = [](Term value) {
    return make(Op::IsInt, {value}) && is_word(make(Op::ToInt, {value}));
  };
  for (std::size_t i = 0; i < own.size(); ++i) {
    const Term number = make(Op::ToInt, {own[i]});
    const Term next = context.own_calls(symbol)[0][i];
    if (next == box(make(Op::Wrap, {number + -1}))) found.emplace_back(number, is_integer(own[i]));
    for (std::size_t j = 0; next == box(make(Op::Wrap, {number + 1})) && j < own.size(); ++j) {
      if (context.changes(symbol, j)) continue;
      found.emplace_back(make(Op::ToInt, {own[j]}) - number, is_integer(own[i]) && is_integer(own[j]) &&
                                                                 number + make(Op::Count, {list}) <= kMaxInt);
    }
  }
  return found;
}

}  // namespace

void Slices::define() {
  Theory& theory = context_.theory;
  const Term n = theory.variable(Sort::Int, "count");
  const Term list = theory.variable(Sort::Value, "items");
  const Term goes_on = 1 <= n && is(kCons, list);
  const auto next = [&](Symbol self) { return make({Op::Call, self}, {n + -1, tail_of(list)}); };
  front_ = theory.define("take", {n, list}, Sort::Value, [&](Symbol self) {
    return ite(goes_on, cons(field(kCons, 0, list), next(self)), theory.immediate(0));
  });
  back_ = theory.define("drop", {n, list}, Sort::Value,
                        [&](Symbol self) { return ite(goes_on, next(self), list); });

  const Term a = front(n, list);
  const Term b = back(n, list);
  const auto count = [](Term one) { return make(Op::Count, {one}); };
  ListInduction induction{{n, list}, {n + -1, tail_of(list)}, list, make(Op::IsList, {list})};
  induction.conclusion =
      about(Op::Ends, a) && about(Op::Ends, b) && make(Op::IsList, {a}) && make(Op::IsList, {b}) &&
      equal(list, make(Op::Append, {a, b})) &&
      ite(n <= -1, equal(count(a), 0), ite(n <= count(list), equal(count(a), n), equal(count(b), 0)));
  Path path(context_);
  const Term claim = implies(induction.premise, induction.conclusion);
  path.note(context_.use({Instance::Hypothesis{0}, induction.smaller}));
  Term facts = induction.premise &&
               implies(is(kCons, list), substitute(claim, induction.parameters, induction.smaller));
  for (const Term call : {a, b}) {
    for (const char* axiom : {"ends", "returns"}) facts = facts && context_.formula(path.note(axiom, {call}));
  }
  if (!path.assume(facts && !induction.conclusion, [] { return false; }))
    throw Malformed("a list cannot be cut");
  lemma_ = propose_along(list, induction.parameters, claim, path);
}

Term Slices::with_atoms(Term formula) const {
  return rewrite(formula, [&](Term part) {
    if (part->op < Op::Call || (part->symbol != front_ && part->symbol != back_)) return Term();
    return part.is(Op::Call) ? named(part) : context_.theory.boolean(true);
  });
}

/// The parts of a list have its shape. The front is left out where that bounds the depth.
std::optional<std::size_t> Slices::shape_law(Symbol shape) {
  const auto [entry, is_new] = shape_laws_.try_emplace(shape);
  if (!is_new) return entry->second;
  const Terms own = context_.function(front_).parameters;
  const Terms smaller{own[0] + -1, tail_of(own[1])};
  const auto has = [&](Term list) { return make({Op::Has, shape}, {list}); };
  const Term a = front(own[0], own[1]);
  const Term b = back(own[0], own[1]);
  const Term claim = implies(has(own[1]) && make(Op::IsList, {own[1]}),
                             context_.theory.shapes()[shape].is_held ? has(b) : has(a) && has(b));
  Path path(context_);
  path.recalls_shapes = true;
  const Instance cut{Instance::Theorem{*lemma_}, own};
  path.note(context_.use(cut));
  path.note(context_.use({Instance::Hypothesis{0}, smaller}));
  Term facts = claim[0] && about(Op::Ends, a) && about(Op::Ends, b) &&
               implies(is(kCons, own[1]), substitute(claim, own, smaller));
  for (const Term call : {a, b}) facts = facts && context_.formula(path.note("returns", {call}));
  if (path.assume(facts && !as_question(claim), [] { return false; }))
    entry->second = propose_along(own[1], own, claim, path);

  return entry->second;
}

Slices::Cut Slices::cut(Path& path, Term position, Term list) {
  if (!lemma_) define();
  const Instance instance{Instance::Theorem{*lemma_}, {position, list}};
  path.note(context_.use(instance));
  Term formula = statement(context_, instance);
  const std::optional<Symbol> shape = path.shape_of(list);
  if (const std::optional<std::size_t> law = shape ? shape_law(*shape) : std::nullopt) {
    const Instance parts{Instance::Theorem{*law}, instance.args};
    path.note(context_.use(parts));
    formula = statement(context_, parts) && formula;
  }
  return {named(front(position, list)), named(back(position, list)), with_atoms(formula)};
}

const std::optional<Slices::Law>& Slices::law(Symbol function) {
  const auto [entry, is_new] = laws_.try_emplace(function);
  const std::optional<std::size_t> place = is_new ? walked_list(context_, function) : std::nullopt;
  const Terms own = context_.function(function).parameters;
  if (!place || std::ranges::any_of(own, [](Term one) { return one->sort != Sort::Value; }))
    return entry->second;
  const Term list = own[*place];
  const Term call = make({Op::Call, function}, own);
  for (const auto& [position, premise] : positions_of(context_, function, list)) {
    if (!lemma_) define();
    const Term a = front(position, list);
    const Term b = back(position, list);
    Terms guesses{equal(call, a), equal(call, b), equal(call, context_.theory.tuple(Terms{a, b}))};
    for (const Term item : own.size() == 3 ? own : Terms{}) {
      const Term replaced = make(Op::Append, {a, cons(item, tail_of(b))});
      if (item != list && !mentions(position, item))
        guesses.push_back(implies(0 <= position && is(kCons, b), equal(call, replaced)));
    }
    for (const Term guess : guesses) {
      Law one{position, list, implies(about(Op::Ends, call) && make(Op::IsList, {list}) && premise, guess)};
      if (prove(one, call)) return entry->second = one;
    }
  }
  return entry->second;
}

bool Slices::prove(Law& law, Term call) {
  Path path(context_);
  const auto ghosts_end = [&](Term position) {
    const Instance cut{Instance::Theorem{*lemma_}, {position, law.list}};
    path.note(context_.use(cut));
    Term all = context_.theory.boolean(true);
    for (const Term ghost : {front(position, law.list), back(position, law.list)})
      all = all && about(Op::Ends, ghost) && context_.formula(path.note("returns", {ghost}));
    return all;
  };
  // A filter goes on past its position, where the parts are known without a step.
  const Term rest = tail_of(law.list);
  const Instance later{Instance::Theorem{*lemma_}, {law.position + -1, rest}};
  path.note(context_.use(later));
  Term facts = law.claim[0] && context_.formula(path.note("returns", {call})) && ghosts_end(law.position);
  for (const Term next : context_.own_calls(call->symbol)) {
    path.note(context_.use({Instance::Hypothesis{0}, next->args}));
    facts = facts && implies(is(kCons, law.list), substitute(law.claim, call->args, next->args));
  }
  facts = facts && implies(is(kCons, law.list), statement(context_, later));
  if (!path.assume(facts && !law.claim, [] { return false; })) return false;
  law.lemma = propose_along(law.list, call->args, law.claim, path);
  return true;
}

void Slices::replace(Path& path, std::size_t number) {
  const Term call = path.calls()[number].now;
  const Law& own = *law(call->symbol);
  path.calls()[number].is_open = false;
  path.note(context_.use({Instance::Theorem{own.lemma}, call->args}));
  path.push(with_atoms(context_.at(call, own.claim)));
  path.push(cut(path, context_.at(call, own.position), context_.at(call, own.list)).formula);
}

}  // namespace authcheck::checker::search
