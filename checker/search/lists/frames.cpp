#include "checker/search/lists/frames.h"

#include "checker/search/lists/induction.h"

#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

Term with_frame(Term own, Term frame) {
  if (frame->sort == Sort::Int) return box(make(Op::Wrap, {frame + make(Op::ToInt, {own})}));
  return frame->sort == Sort::String ? box(frame ^ make(Op::ToString, {own}))
                                     : make(Op::Append, {own, frame});
}

Term is_like(Term own, Term frame) {
  if (frame->sort == Sort::Int)
    return make(Op::IsInt, {own}) && is_word(make(Op::ToInt, {own})) && is_word(frame);
  return make(frame->sort == Sort::String ? Op::IsString : Op::IsList, {own});
}

bool is_sum_with(Term term, Term parameter) {
  if (!term.is(Op::Wrap)) return false;
  const Linear row(term[0]);
  return row.parts.size() > 1 &&
         std::ranges::count(row.parts, std::pair(make(Op::ToInt, {parameter}), Number{1})) > 0;
}

/// The sort of what the term adds to: a string at its back, a list at its front, or a sum that is no mere
/// counter.
std::optional<Sort> adds_to(Term term, Term parameter) {
  if (term.is(Op::If))
    return adds_to(term[1], parameter) ? adds_to(term[1], parameter) : adds_to(term[2], parameter);
  if (!mentions(term, parameter)) return std::nullopt;
  if (term.is(Op::OfString))
    return term[0].is(Op::Concat) && mentions(term[0][0], parameter) ? std::optional(Sort::String)
                                                                     : std::nullopt;
  if (term.is(Op::OfInt))
    return has_part(term, [&](Term part) { return is_sum_with(part, parameter); }) ? std::optional(Sort::Int)
                                                                                   : std::nullopt;
  // A pair has the layout of a cell of a list.
  const bool is_list = term.is(Op::Append) || (term.is(Op::Block) && term->symbol == kCons);
  return is_list && mentions(Spine(term).tail, parameter) ? std::optional(Sort::Value) : std::nullopt;
}

/// That `whole` is `part` with the frame, at the place where `form` has the parameter. Null if it has none.
/// With `heeds_flags`, that is so only if the flags beside it are as in the form, or else true.
Term is_framed(Term form, Term parameter, Term whole, Term part, Term frame, bool heeds_flags) {
  if (form == parameter || form == box(make(Op::ToString, {parameter})) ||
      form == box(make(Op::ToInt, {parameter})) || (!form.is(Op::If) && adds_to(form, parameter)))
    return is_like(part, frame) && equal(whole, with_frame(part, frame));
  for (std::size_t i = form.is(Op::If) ? 1 : 0;
       (form.is(Op::If) || form.is(Op::Block)) && i < form->args.size(); ++i) {
    const auto at = [&](std::size_t index, Term value) {
      return form.is(Op::If) ? value : field(form->symbol, index, value);
    };
    Term all = is_framed(form[i], parameter, at(i, whole), at(i, part), frame, heeds_flags);
    if (all.is_null()) continue;
    if (form.is(Op::If)) return all;
    Term is_such = is(form->symbol, part);
    for (std::size_t j = 0; j < form->args.size(); ++j) {
      if (j != i) all = equal(at(j, whole), at(j, part)) && all;
      if (j != i && heeds_flags && form[j].is(Op::OfInt))
        is_such = is_such && equal(at(j, part), form[j]->atoms == 0 ? form[j] : form.theory().immediate(1));
    }
    return ite(is_such, is(form->symbol, whole) && all, equal(whole, part));
  }
  return {};
}

}  // namespace

const std::optional<Frames::Law>& Frames::law(Symbol symbol, Op flag) {
  const auto [entry, is_new] = laws_.try_emplace({symbol, flag});
  const Function& function = context_.function(symbol);
  for (std::size_t i = 0; is_new && function.real && i < function.parameters.size(); ++i) {
    const Term own = function.parameters[i];
    std::optional<Sort> sort = context_.changes(symbol, i) ? adds_to(function.value, own) : std::nullopt;
    for (const Term next : context_.own_calls(symbol)) sort = sort ? sort : adds_to(next[i], own);
    if (!sort) continue;
    const Term frame = context_.fresh(*sort, "frame");
    Terms parameters = function.parameters;
    const Term part = make({Op::Call, symbol}, parameters);
    parameters[i] = with_frame(own, frame);
    const Term whole = make({Op::Call, symbol}, parameters);
    parameters[i] = own;
    parameters.push_back(frame);
    for (const bool heeds_flags : {false, true}) {
      const Term agree = is_framed(function.value, own, whole, part, frame, heeds_flags);
      if (agree.is_null()) break;
      Law guess{i, parameters,
                implies(is_like(own, frame) && about(flag, whole), about(flag, part) && agree)};
      if (prove(guess, whole, flag)) return entry->second = guess;
    }
  }
  return entry->second;
}

bool Frames::prove(Law& law, Term whole, Op flag) {
  const Term frame = law.parameters.back();
  const Term part = make(whole.head(), Args(law.parameters).first(whole->args.size()));
  Path path(context_);
  path.introduce = [&](std::size_t number) {
    const Call call = path.calls()[number];
    const bool is_own = call.function() == whole->symbol;
    if (is_own ? call.generation == 0 : !this->law(call.function(), flag)) return;
    const Law& used = is_own ? law : *this->law(call.function(), flag);
    if (used.parameters.back()->sort != frame->sort) return;
    Terms values = call.now->args;
    Term& own = values[used.place];
    if (frame->sort == Sort::Int) {
      if (!own.is(Op::OfInt) || !has_part(own, [&](Term part) { return part == frame; })) return;
      own = box(make(Op::Wrap, {own[0] - frame}));
    } else if (frame->sort == Sort::String) {
      const Terms parts = own.is(Op::OfString) ? segments(own[0]) : Terms{};
      if (parts.empty() || parts[0] != frame) return;
      own = box(context_.theory.make(Op::Concat, Args(parts).subspan(1)));
    } else {
      if (Spine(own).tail != frame) return;
      own = joined(Spine(own).pieces, context_.theory.immediate(0));
    }
    values.push_back(frame);
    path.note(is_own ? context_.use({Instance::Hypothesis{0}, values})
                     : context_.use({Instance::Theorem{used.lemma}, values}));
    path.push(substitute(used.claim, used.parameters, values));
  };
  const auto step = [&] {
    return path.assume(law.claim[0], [&] { return shows_in_step(path, whole, part, flag, law.claim); });
  };

  constexpr std::int64_t kSteps = 100'000;
  if (!context_.within(kSteps, step)) return false;
  law.lemma = context_.propose(law.parameters, law.claim, {about(Op::Rank, whole)}, path.uses);
  return true;
}

bool Frames::take_out(Path& path, std::size_t number) {
  const Call call = path.calls()[number];
  if (!has_law(call.function())) return false;
  const Law& own = *law(call.function(), call.real && law(call.function(), Op::Real) ? Op::Real : Op::Ends);
  const bool is_text = own.parameters.back()->sort == Sort::String;
  const Term empty = is_text ? box(context_.theory.text("")) : context_.theory.immediate(0);
  Terms values = call.now->args;
  const Term frame = std::exchange(values[own.place], empty);
  const bool is_boxed = own.parameters.back()->sort != Sort::Value;
  if (frame == empty || (is_boxed && !frame.is(is_text ? Op::OfString : Op::OfInt))) return false;
  values.push_back(is_boxed ? frame[0] : frame);
  path.note(context_.use({Instance::Theorem{own.lemma}, values}));
  path.push(substitute(own.claim, own.parameters, values));
  path.calls()[number].is_open = false;
  // It takes the place of the call, in all that guides the search.
  values.pop_back();
  const std::size_t known = path.calls().size();
  if (Call& later = path.calls()[path.call_of(make(call.now.head(), values))]; path.calls().size() > known)
    later.origin = call.origin, later.generation = call.generation;
  return true;
}

}  // namespace authcheck::checker::search
