#include "checker/search/loops/loops.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// The value of a definition, with an image for each of the branches of its outermost `If`s.
Term map_branches(Term value, const std::function<Term(Term)>& image) {
  if (!value.is(Op::If)) return image(value);
  const Term yes = map_branches(value[1], image);
  const Term no = map_branches(value[2], image);
  return yes.is_null() ? no : no.is_null() ? yes : ite(value[0], yes, no);
}

bool is_call_of(Symbol function, Term term) { return term.is(Op::Call) && term->symbol == function; }

/// Whether the value, or a part of a tuple, starts with a constructor that has a name.
bool has_constructor(Term value) {
  if (!value.is(Op::Block)) return false;
  if (value->symbol == kSome && value[0].is(Op::OfString)) return !is_atom(value[0][0]);
  return (value->symbol != kSome && !value.theory().constructors()[value->symbol].label.empty()) ||
         std::ranges::any_of(value->args, has_constructor);
}

/// Whether the term puts the parameter into something larger.
bool grows_from(Term term, Term parameter) {
  if (!mentions(term, parameter)) return false;
  if (term.is(Op::If)) return grows_from(term[1], parameter) || grows_from(term[2], parameter);
  if (term.is(Op::OfString)) return grows_from(term[0], parameter);
  if (term.is(Op::Block) && term->symbol != kCons)
    return std::ranges::any_of(term->args, [&](Term part) { return grows_from(part, parameter); });
  return term.is(Op::Block) || term.is(Op::Concat) || term.is(Op::Append) || term.is(Op::Hash) ||
         term.is(Op::Hex);
}

}  // namespace

bool Loops::builds(Symbol symbol) {
  const Function& function = context_.function(symbol);
  const Terms& calls = context_.own_calls(symbol);
  if (is_after(symbol) || calls.empty() || (function.real.is_null() && !walked_list(context_, symbol)))
    return false;
  Terms tail_calls;
  map_branches(function.value, [&](Term branch) {
    if (is_call_of(symbol, branch)) tail_calls.push_back(about(Op::Ends, branch));
    return Term();
  });
  const auto builds_one = [&](Term call) {
    return !std::ranges::equal(call->args, function.parameters,
                               [](Term a, Term b) { return !grows_from(a, b); });
  };
  return std::ranges::all_of(calls, [&](Term call) { return contains(tail_calls, call); }) &&
         std::ranges::any_of(calls, builds_one);
}

bool Loops::ends_in_text(Symbol symbol) {
  const Function& function = context_.function(symbol);
  bool found = false;
  map_branches(function.value, [&](Term branch) {
    for (std::size_t i = 0; i < function.parameters.size() && !is_call_of(symbol, branch); ++i) {
      const Term parameter = function.parameters[i];
      const bool is_built = std::ranges::any_of(context_.own_calls(symbol),
                                                [&](Term call) { return grows_from(call[i], parameter); });
      found = found || (is_built && has_part(branch, [&](Term part) {
                          return part.is(Op::Concat) && mentions(part, parameter);
                        }));
    }
    return branch;
  });
  return found;
}

bool Loops::only_counts(Term call) {
  for (std::size_t i = 0; i < call->args.size(); ++i) {
    const bool is_consumed = changes(call->symbol, i) && !accumulates(call->symbol, i);
    if (call[i].is(Op::OfString) || (is_consumed && !call[i].is(Op::OfInt))) return false;
  }
  return true;
}

bool Loops::changes(Symbol function, std::size_t position) {
  if (!is_after(function)) return context_.changes(function, position);
  return position == 0 || context_.changes(afters_.at(function)->function, position - 1);
}

bool Loops::accumulates(Symbol function, std::size_t position) {
  if (is_after(function)) return position > 0 && accumulates(afters_.at(function)->function, position - 1);
  const Term parameter = context_.function(function).parameters[position];
  return std::ranges::any_of(context_.own_calls(function),
                             [&](Term next) { return grows_from(next[position], parameter); });
}

bool Loops::adds_at_back(Symbol symbol) {
  const Symbol own = function_of(symbol);
  const Function& function = context_.function(own);
  const auto is_carried = [&](Term part) {
    if (!has_far_end(symbol)) return has_part(part, [&](Term one) { return is_call_of(own, one); });
    while (part.is(Op::ToString)) part = part[0];
    return contains(function.parameters, part);
  };
  const auto is_extended = [&](Term part) {
    return (part.is(Op::Append) || part.is(Op::Concat)) && is_carried(part[0]) &&
           (has_far_end(symbol) || !is_carried(part->args.back()));
  };
  if (!has_far_end(symbol)) return has_part(function.value, is_extended);
  return std::ranges::any_of(context_.own_calls(own), [&](Term call) {
    return std::ranges::any_of(call->args, [&](Term argument) {
      return is_extended(argument.is(Op::OfString) ? argument[0] : argument);
    });
  });
}

bool Loops::is_given_item(Term call) {
  const Terms& parameters = context_.function(call->symbol).parameters;
  for (std::size_t i = 0; i < parameters.size() && !is_after(call->symbol); ++i) {
    if (has_constructor(call[i]) && changes(call->symbol, i) && !accumulates(call->symbol, i)) return true;
  }
  return false;
}

Term Loops::state_of(const Loop& loop, Args args) const {
  Terms parts;
  for (const std::size_t position : loop.changing) parts.push_back(args[position]);
  return context_.theory.tuple(parts);
}

Terms Loops::with_state(const Loop& loop, Args args, Term state) {
  Terms all(args.begin(), args.end());
  for (std::size_t i = 0; i < loop.changing.size(); ++i) all[loop.changing[i]] = field(loop.state, i, state);
  return all;
}

Term Loops::after(const Loop& loop, Term steps, Terms args) const {
  args.insert(args.begin(), steps);
  return context_.theory.make({Op::Call, loop.after}, args);
}

const Loops::Loop& Loops::loop(Symbol function, bool is_real) {
  const auto [entry, is_new] = loops_.try_emplace(
      {function, is_real}, Loop{function, is_real, context_.function(function).parameters});
  if (is_new) define(entry->second), prove(entry->second), afters_[entry->second.after] = &entry->second;
  return entry->second;
}

/// `step` and `after` give 0 where the loop does not get so far.
void Loops::define(Loop& loop) {
  Theory& theory = context_.theory;
  const Function& function = context_.function(loop.function);
  const Terms& own = loop.parameters;
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (context_.changes(loop.function, i)) loop.changing.push_back(i);
  }
  loop.state = theory.tuple_of(loop.changing.size());
  const auto with_own_calls = [&](bool holds) {
    return rewrite(loop.is_real ? function.real : function.ends, [&](Term part) {
      return (part.is(Op::Ends) || part.is(Op::Real)) && part->symbol == loop.function ? theory.boolean(holds)
                                                                                       : Term();
    });
  };
  loop.goes_on = map_branches(function.value,
                              [&](Term branch) { return theory.boolean(is_call_of(loop.function, branch)); });
  loop.leaves = with_own_calls(false);
  const Term next = map_branches(function.value, [&](Term branch) {
    return is_call_of(loop.function, branch) ? state_of(loop, branch->args) : Term();
  });
  const Term none = theory.immediate(0);
  loop.step = theory.define("step of " + function.name, own, Sort::Value,
                            [&](Symbol) { return ite(with_own_calls(true) && loop.goes_on, next, none); });
  const auto step = [&](const Terms& args) { return theory.make({Op::Call, loop.step}, args); };

  const Term steps = theory.variable(Sort::Int, "steps");
  Terms parameters = own;
  parameters.insert(parameters.begin(), steps);
  theory.define(function.name + " after", parameters, Sort::Value, [&](Symbol self) {
    loop.after = self;
    const Term before = after(loop, steps + -1, own);
    return ite(steps <= 0, state_of(loop, own),
               ite(is(loop.state, before), step(with_state(loop, own, before)), none));
  });
  loop.count = theory.define("steps of " + function.name, own, Sort::Int, [&](Symbol self) {
    return ite(is(loop.state, step(own)), theory.make({Op::Call, self}, with_state(loop, own, step(own))) + 1,
               theory.integer(0));
  });
}

void Loops::prove(Loop& loop) {
  Theory& theory = context_.theory;
  const Terms& own = loop.parameters;
  const Terms& parameters = context_.function(loop.after).parameters;
  const Term steps = parameters[0];
  const auto call = [&](Symbol function, const Terms& args) {
    return theory.make({Op::Call, function}, args);
  };
  const auto use = [&](auto of, Term count, const Terms& args) {
    return context_.use({of, after(loop, count, args)->args});
  };
  const auto axiom = [&](std::string_view name, Term term) { return context_.axiom(name, {term}); };
  const Term here = after(loop, steps, own);
  const Term step = call(loop.step, own);
  const Terms next = with_state(loop, own, step);
  const Term goes = is(loop.state, step);

  loop.defined = context_.propose(
      parameters, about(Op::Ends, here) && equal(here, context_.function(loop.after).value), {steps},
      {axiom("ends", here), axiom("returns", here), use(Instance::Hypothesis{0}, steps + -1, own)});
  const Instance::Theorem defined{loop.defined};
  loop.near = context_.propose(
      parameters,
      implies(1 <= steps, equal(here, ite(goes, after(loop, steps + -1, next), theory.immediate(0)))),
      {steps},
      {use(defined, steps, own), use(defined, steps + -1, own), use(defined, steps + -1, next),
       use(Instance::Hypothesis{0}, steps + -1, own), axiom("ends", step), axiom("returns", step)});

  const Op flag = loop.is_real ? Op::Real : Op::Ends;
  const Term whole = call(loop.function, own);
  const Term count = call(loop.count, own);
  const Term last = after(loop, count, own);
  const Term leaving = call(loop.function, with_state(loop, own, last));
  const Term claim = about(Op::Ends, count) && 0 <= count && is(loop.state, last) && about(flag, leaving) &&
                     equal(leaving, whole) && !substitute(loop.goes_on, own, leaving->args);
  loop.reaches = context_.propose(
      own, implies(about(flag, whole), claim), {about(Op::Rank, whole)},
      {axiom(loop.is_real ? "real" : "returns", whole), axiom(loop.is_real ? "real_rank" : "rank", whole),
       axiom("ends", step), axiom("returns", step), axiom("ends", count), axiom("returns", count),
       context_.use({Instance::Hypothesis{0}, next}), use(defined, count, own),
       use(Instance::Theorem{loop.near}, count, own)});
}

void Loops::split(Path& path, std::size_t number) {
  Call& call = path.calls()[number];
  const Loop& own = loop(call.function(), call.real);
  const Terms& args = call.term->args;
  const Term steps = named(context_.theory.make({Op::Call, own.count}, args));
  const Term last = after(own, steps, args);
  const Term leaving = context_.theory.make(call.term.head(), with_state(own, args, last));
  call.is_open = false;
  path.note(context_.use({Instance::Theorem{own.reaches}, args}));
  path.note(context_.use({Instance::Theorem{own.defined}, last->args}));
  path.note(own.is_real ? "real" : "returns", {leaving});
  path.push(0 <= steps && about(Op::Ends, last) && is(own.state, last) && context_.at(leaving, own.leaves) &&
            equal(call.result, context_.at(leaving, context_.function(own.function).value)));
}

void Loops::unfold(Path& path, std::size_t number, End end) {
  Call& call = path.calls()[number];
  const Loop& own = *afters_.at(call.function());
  const Term steps = call.term[0];
  const Terms args(call.term->args.begin() + 1, call.term->args.end());
  const auto step_from = [&](const Terms& from) { return context_.theory.make({Op::Call, own.step}, from); };
  const Term before = end == End::Far ? after(own, steps + -1, args)
                                      : after(own, steps + -1, with_state(own, args, step_from(args)));
  const Term step = step_from(end == End::Far ? with_state(own, args, before) : args);
  const Term takes_step = about(Op::Ends, step) && is(own.state, step);
  const Term goes_on = end == End::Far ? about(Op::Ends, before) && is(own.state, before) && takes_step &&
                                             equal(call.result, step)
                                       : takes_step && about(Op::Ends, before) && equal(call.result, before);
  call.is_open = false;
  path.set_parent(static_cast<int>(number));
  path.note("ends", {step});
  path.note(context_.use({Instance::Theorem{own.defined}, call.term->args}));
  path.note(context_.use({Instance::Theorem{own.defined}, before->args}));
  if (end == End::Near) path.note(context_.use({Instance::Theorem{own.near}, call.term->args}));
  path.push(
      implies(is(own.state, call.result), ite(steps <= 0, equal(call.result, state_of(own, args)), goes_on)));
}

}  // namespace authcheck::checker::search
