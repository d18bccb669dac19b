#include "checker/search/lists/appends.h"

#include "checker/search/lists/induction.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// The calls of which a law speaks.
struct Calls {
  Term whole, front;
  Terms later;   ///< The arguments of the call on the back. Null for one that is not known yet.
  Term premise;  ///< Without the flag of the whole.
};

/// A counter goes up by one for each item.
Calls calls_for(Context& context, Symbol symbol, std::size_t list, Term back) {
  const Terms& own = context.function(symbol).parameters;
  Terms joined = own;
  joined[list] = make(Op::Append, {own[list], back});
  Calls calls{make({Op::Call, symbol}, joined), make({Op::Call, symbol}, own), own,
              make(Op::IsList, {own[list]})};
  calls.later[list] = back;
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (i == list || !context.changes(symbol, i)) continue;
    calls.later[i] = {};
    const Term counter = own[i]->sort == Sort::Value ? make(Op::ToInt, {own[i]}) : own[i];
    const auto counts = [&](Term next) { return next[i] == box(make(Op::Wrap, {counter + 1})); };
    if (!std::ranges::all_of(context.own_calls(symbol), counts)) continue;
    const Term last = counter + make(Op::Count, {own[list]});
    calls.premise = calls.premise && make(Op::IsInt, {own[i]}) && 0 <= counter && last <= kMaxInt;
    calls.later[i] = box(last);
  }
  return calls;
}

/// That the value has the form of what the function gives at the end of its list. It reads the arguments for
/// the rest of the list from that.
Term has_form(Term form, Term value, const Terms& parameters, Terms& later) {
  const bool is_boxed = (form.is(Op::OfInt) || form.is(Op::OfString)) && form[0]->args.size() == 1;
  const auto place = static_cast<std::size_t>(std::ranges::find(parameters, is_boxed ? form[0][0] : form) -
                                              parameters.begin());
  if (place < later.size() && later[place].is_null())
    return later[place] = value, form.theory().boolean(true);
  if (!form.is(Op::Block)) return equal(value, form);
  Term all = is(form->symbol, value);
  for (std::size_t i = 0; i < form->args.size(); ++i)
    all = all && has_form(form[i], field(form->symbol, i, value), parameters, later);
  return all;
}

Term resumes(Calls calls, Term base, Op flag) {
  const Term goes_on = has_form(base, calls.front, calls.front->args, calls.later);
  if (contains(calls.later, Term())) return {};
  const Term back = make(calls.front.head(), calls.later);
  return implies(calls.premise && about(flag, calls.whole),
                 about(flag, calls.front) && ite(goes_on, about(flag, back) && equal(calls.whole, back),
                                                 equal(calls.whole, calls.front)));
}

Term joins(Calls calls, Term base, Op flag) {
  if (contains(calls.later, Term())) return {};
  Terms results{calls.whole, calls.front, make(calls.front.head(), calls.later)};
  Terms known{calls.premise && about(flag, results[0]), about(flag, results[1]), about(flag, results[2])};
  const auto descend = [&](Head test, Head part) {
    for (std::size_t i = 0; i < results.size(); ++i)
      known[i] = known[i] && make(test, {results[i]}), results[i] = make(part, {results[i]});
  };
  for (; base.is(Op::Block) && base->args.size() == 1; base = base[0])
    descend({Op::Is, base->symbol}, {Op::Field, base->symbol});
  if (base == box(base.theory().text(""))) {
    descend(Op::IsString, Op::ToString);
    return implies(known[0], known[1] && known[2] && equal(results[0], results[1] ^ results[2]));
  }
  if (base != base.theory().immediate(0)) return {};
  return implies(known[0], known[1] && known[2] && make(Op::IsList, {results[1]}) &&
                               equal(results[0], make(Op::Append, {results[1], results[2]})));
}

}  // namespace

std::optional<std::size_t> walked_list(Context& context, Symbol function) {
  const Terms& calls = context.own_calls(function);
  const Terms& own = context.function(function).parameters;
  for (std::size_t i = 0; i < own.size() && !calls.empty(); ++i) {
    const auto walks = [&](Term next) { return own[i]->sort == Sort::Value && next[i] == tail_of(own[i]); };
    if (std::ranges::all_of(calls, walks)) return i;
  }
  return std::nullopt;
}

std::optional<std::size_t> Appends::list_of(Symbol function) {
  const std::optional<Law>& own = law(function, Op::Ends);
  return own ? std::optional(own->list) : std::nullopt;
}

const std::optional<Appends::Law>& Appends::law(Symbol function, Op flag) {
  const auto [entry, is_new] = laws_.try_emplace({function, flag});
  const std::optional<std::size_t> list = is_new ? walked_list(context_, function) : std::nullopt;
  if (!list || context_.function(function).sort != Sort::Value) return entry->second;
  Terms parameters = context_.function(function).parameters;
  const Term nil = context_.theory.immediate(0);
  const Term base = substitute(context_.function(function).value, {&parameters[*list], 1}, {&nil, 1});
  if (has_part(base, [](Term part) { return part.is(Op::If) || part.is(Op::Call); })) return entry->second;
  const Calls calls =
      calls_for(context_, function, *list, parameters.emplace_back(context_.fresh(Sort::Value, "back")));
  for (const Term claim : {resumes(calls, base, flag), joins(calls, base, flag)}) {
    Law guess{*list, parameters, claim};
    if (claim && prove(guess, calls.whole, flag)) return entry->second = guess;
  }
  return entry->second;
}

bool Appends::prove(Law& law, Term whole, Op flag) {
  const Term list = law.parameters[law.list];
  const Term back = law.parameters.back();
  const Term front = make(whole.head(), Args(law.parameters).first(whole->args.size()));
  Path path(context_);
  path.introduce = [&](std::size_t number) {
    Terms values = path.calls()[number].now->args;
    if (path.calls()[number].function() != whole->symbol || path.calls()[number].generation == 0 ||
        !values[law.list].is(Op::Append))
      return;
    values[law.list] = values[law.list][0];
    values.push_back(back);
    path.note(context_.use({Instance::Hypothesis{0}, values}));
    path.push(substitute(law.claim, law.parameters, values));
  };
  path.keeps_checks = true;
  const auto holds_if = [&](Term condition, Term stepping) {
    return path.assume(law.claim[0] && condition,
                       [&] { return shows_in_step(path, stepping, front, flag, law.claim); });
  };
  if (!holds_if(is(kCons, list), whole) || !holds_if(!is(kCons, list), {})) return false;
  law.lemma = propose_along(list, law.parameters, law.claim, path);
  return true;
}

void Appends::split(Path& path, std::size_t number, Term front, Term back, Term premise) {
  const Call call = path.calls()[number];
  const bool is_real = call.real && context_.function(call.function()).real && law(call.function(), Op::Real);
  const Law& own = *law(call.function(), is_real ? Op::Real : Op::Ends);
  Terms values = call.now->args;
  values[own.list] = front;
  values.push_back(back);
  path.note(context_.use({Instance::Theorem{own.lemma}, values}));
  path.push(implies(premise, substitute(own.claim, own.parameters, values)));
  path.calls()[number].is_open = false;
  path.set_parent(static_cast<int>(number));
}

}  // namespace authcheck::checker::search
