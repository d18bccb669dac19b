#include "checker/search/lists/frames.h"

#include "checker/search/lists/induction.h"
#include "checker/search/path/trace.h"
#include "checker/search/patterns/pattern.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

using Kind = Frame::Kind;

Sort sort_of(Kind kind) {
  return kind == Kind::Text ? Sort::String : kind == Kind::Sum ? Sort::Int : Sort::Value;
}

/// How the term adds to the parameter, if it does.
std::optional<Kind> adds_to(Term term, Term parameter) {
  if (!mentions(term, parameter)) return std::nullopt;
  if (term.is(Op::If)) {
    const std::optional<Kind> kind = adds_to(term[1], parameter);
    return kind ? kind : adds_to(term[2], parameter);
  }
  const auto is_sum = [&](Term part) {
    return part.is(Op::Wrap) &&
           std::ranges::count(Linear(part[0]).parts, std::pair(make(Op::ToInt, {parameter}), Number{1})) > 0;
  };
  if (term.is(Op::OfInt) && has_part(term, is_sum)) return Kind::Sum;
  if (term.is(Op::OfString) && term[0].is(Op::Concat) && mentions(term[0][0], parameter)) return Kind::Text;
  if (term.is(Op::Append) && term[0] == parameter) return Kind::Queue;
  // A pair has the layout of a cell of a list.
  const bool is_list = term.is(Op::Append) || (term.is(Op::Block) && term->symbol == kCons);
  return is_list && mentions(Spine(term).tail, parameter) ? std::optional(Kind::Stack) : std::nullopt;
}

/// A call of the function on variables, with a tuple of them where it passes one on.
Term call_on_variables(Context& context, Symbol symbol) {
  Terms args = context.function(symbol).parameters;
  for (std::size_t i = 0; i < args.size(); ++i) {
    for (const Term next : context.own_calls(symbol)) {
      if (!args[i].is(Op::Variable) || !is_tuple(next[i]) || next[i]->symbol == kCons) continue;
      Terms parts;
      while (parts.size() < next[i]->args.size()) parts.push_back(context.fresh(Sort::Value, args[i]->text));
      args[i] = make(next[i].head(), parts);
    }
  }
  return make({Op::Call, symbol}, args);
}

/// What the call has where `like` has its variables. Nothing if it has no tuple where that has one.
std::optional<Terms> places_of(Term like, Term call) {
  Terms places;
  for (std::size_t i = 0; i < like->args.size(); ++i) {
    if (like[i].is(Op::Block) && !is_a(like[i]->symbol, call[i])) return std::nullopt;
    std::ranges::copy(like[i].is(Op::Block) ? call[i]->args : Terms{call[i]}, std::back_inserter(places));
  }
  return places;
}

/// How a branch of the value adds to the parameter.
std::optional<Kind> adds_in(Term value, Term parameter) {
  std::optional<Kind> kind = adds_to(value, parameter);
  for (std::size_t i = 0; !kind && (value.is(Op::If) || value.is(Op::Block)) && i < value->args.size(); ++i)
    kind =
        value[i]->sort == Sort::Value && mentions(value[i], parameter) ? adds_in(value[i], parameter) : kind;
  return kind;
}

/// Guesses from the form of a function's value how two of its results differ.
struct Comparison {
  Term parameter;
  Frame frame;
  bool heeds_flags;  ///< The accumulator is handed on only if the flags beside it are as in the form, or else
                     ///< true.

  /// That `whole` is `part` with the frame, at the place where `form` has the parameter. Null if it has none.
  [[nodiscard]] Term of(Term form, Term whole, Term part) const {
    if (form == parameter || form == box(make(Op::ToString, {parameter})) ||
        form == box(make(Op::ToInt, {parameter})) || (!form.is(Op::If) && adds_to(form, parameter)))
      return frame.fits(part) && equal(whole, frame.around(part));
    // A stack that is turned round at the end.
    if (form.is(Op::Call) && frame.kind == Kind::Stack && contains(form->args, parameter))
      return frame.fits(part) && equal(whole, make(Op::Append, {make(Op::Reverse, {frame.value}), part}));
    if (form.is(Op::If)) {
      const Term first = of(form[1], whole, part);
      return first ? first : of(form[2], whole, part);
    }
    for (std::size_t i = 0; form.is(Op::Block) && i < form->args.size(); ++i) {
      if (const Term inner = of(form[i], field(form->symbol, i, whole), field(form->symbol, i, part)))
        return in_field(form, i, inner, whole, part);
    }
    return {};
  }

  [[nodiscard]] Term in_field(Term form, std::size_t place, Term all, Term whole, Term part) const {
    Term is_such = is(form->symbol, part);
    for (std::size_t i = 0; i < form->args.size(); ++i) {
      const Term own = field(form->symbol, i, part);
      if (i == place) continue;
      all = equal(field(form->symbol, i, whole), own) && all;
      if (heeds_flags && form[i].is(Op::OfInt))
        is_such = is_such && equal(own, form[i]->atoms == 0 ? form[i] : form.theory().immediate(1));
    }
    const Term agree = ite(is_such, is(form->symbol, whole) && all, equal(whole, part));
    return is_tuple(form) && form->symbol != kCons ? is(form->symbol, part) && agree : agree;
  }
};

}  // namespace

Term Frame::around(Term rest) const {
  if (kind == Kind::Text) return box(value ^ make(Op::ToString, {rest}));
  if (kind == Kind::Sum) return box(make(Op::Wrap, {value + make(Op::ToInt, {rest})}));
  return kind == Kind::Stack ? make(Op::Append, {rest, value}) : make(Op::Append, {value, rest});
}

Term Frame::rest_of(Term whole) const {
  Theory& theory = whole.theory();
  if (kind == Kind::Sum)
    return whole.is(Op::OfInt) && has_part(whole, [&](Term part) { return part == value; })
               ? box(make(Op::Wrap, {whole[0] - value}))
               : Term();
  if (kind == Kind::Text) {
    const Terms parts = whole.is(Op::OfString) ? segments(whole[0]) : Terms{};
    return !parts.empty() && parts[0] == value ? box(theory.make(Op::Concat, Args(parts).subspan(1)))
                                               : Term();
  }
  if (kind == Kind::Queue) return whole.is(Op::Append) && whole[0] == value ? whole[1] : Term();
  return Spine(whole).tail == value ? joined(Spine(whole).pieces, theory.immediate(0)) : Term();
}

Term Frame::fits(Term rest) const {
  if (kind == Kind::Text) return make(Op::IsString, {rest});
  if (kind == Kind::Sum) return make(Op::IsInt, {rest}) && is_word(make(Op::ToInt, {rest})) && is_word(value);
  return kind == Kind::Stack ? make(Op::IsList, {rest})
                             : make(Op::IsList, {value}) && make(Op::IsList, {rest});
}

const std::vector<Frames::Law>& Frames::laws(Symbol symbol, Op flag) {
  const auto [entry, is_new] = laws_.try_emplace({symbol, flag});
  const Function& function = context_.function(symbol);
  if (!is_new || (function.real.is_null() && (flag == Op::Real || !walked_list(context_, symbol))))
    return entry->second;
  const Term part = call_on_variables(context_, symbol);
  const Term value = context_.at(part, function.value);
  const Terms variables = *places_of(part, part);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const Term own = variables[i];
    std::optional<Kind> kind;
    bool changes = context_.own_calls(symbol).empty();
    for (const Term next : context_.own_calls(symbol)) {
      const std::optional<Terms> later = places_of(part, context_.at(part, next));
      changes = changes || !later || (*later)[i] != own;
      if (later && !kind) kind = adds_to((*later)[i], own);
    }
    if (!kind && changes)
      kind = context_.own_calls(symbol).size() > 1 ? adds_in(value, own) : adds_to(value, own);
    if (!kind) continue;
    const Frame frame{*kind, context_.fresh(sort_of(*kind), "frame")};
    const Term whole = substitute(part, Terms{own}, Terms{frame.around(own)});
    Terms parameters = variables;
    parameters.push_back(frame.value);
    for (const bool heeds_flags : {false, true}) {
      const Term agree = Comparison{own, frame, heeds_flags}.of(value, whole, part);
      if (agree.is_null()) break;
      Law guess{i, frame, part, parameters,
                implies(frame.fits(own) && about(flag, whole), about(flag, part) && agree)};
      const bool holds = prove(guess, whole, flag);
      trace(Detail::Cases, holds ? "FRAME " : "no frame ", whole);
      if (!holds) continue;
      entry->second.push_back(guess);
      break;
    }
  }
  return entry->second;
}

/// The accumulator may pass through other functions on its way, which have laws of their own.
bool Frames::prove(Law& law, Term whole, Op flag) {
  Path path(context_);
  path.introduce = [&](std::size_t number) {
    const Call call = path.calls()[number];
    const bool is_own = call.function() == whole->symbol;
    if (is_own && call.generation == 0) return;
    if (!is_own && postconditions_.is_exact(call.function())) {
      const std::optional<std::size_t> place = appends_.list_of(call.function());
      if (const Term rest = place && law.frame.kind == Kind::Stack && call.now[*place] != law.frame.value
                                ? law.frame.rest_of(call.now[*place])
                                : Term())
        appends_.split(path, number, rest, law.frame.value, context_.theory.boolean(true));
      return postconditions_.apply(path, number);
    }
    for (const Law& used : is_own ? std::vector{law} : laws(call.function(), flag)) {
      Terms values = places_of(used.call, call.now).value_or(Terms{});
      if (values.empty() || used.frame.kind != law.frame.kind ||
          (values[used.place] = law.frame.rest_of(values[used.place])).is_null())
        continue;
      values.push_back(law.frame.value);
      path.note(is_own ? context_.use({Instance::Hypothesis{0}, values})
                       : context_.use({Instance::Theorem{used.lemma}, values}));
      path.push(substitute(used.claim, used.parameters, values));
    }
  };
  const auto step = [&] {
    return path.assume(law.claim[0], [&] { return shows_in_step(path, whole, law.call, flag, law.claim); });
  };
  constexpr std::int64_t kSteps = 100'000;
  if (!context_.within(kSteps, step)) return false;
  law.lemma = context_.propose(law.parameters, law.claim, {about(Op::Rank, whole)}, path.uses);
  return true;
}

bool Frames::take_out(Path& path, std::size_t number) {
  const Call call = path.calls()[number];
  if (!has_law(call.function())) return false;
  const bool is_real = call.real && !laws(call.function(), Op::Real).empty();
  for (const Law& own : laws(call.function(), is_real ? Op::Real : Op::Ends)) {
    const Sort sort = own.frame.value->sort;
    const Term empty = sort == Sort::String ? box(context_.theory.text("")) : context_.theory.immediate(0);
    Terms values = places_of(own.call, call.now).value_or(Terms{});
    if (values.empty()) continue;
    const Term frame = std::exchange(values[own.place], empty);
    if (frame == empty || (sort != Sort::Value && frame->op != empty->op)) continue;
    // The new call takes the place of the old, in all that guides the search.
    const std::size_t known = path.calls().size();
    if (Call& later = path.calls()[path.call_of(
            substitute(own.call, Args(own.parameters).first(values.size()), values))];
        path.calls().size() > known)
      later.origin = call.origin, later.generation = call.generation;
    path.calls()[number].is_open = false;
    values.push_back(sort == Sort::Value ? frame : frame[0]);
    path.note(context_.use({Instance::Theorem{own.lemma}, values}));
    path.push(substitute(own.claim, own.parameters, values));
    return true;
  }
  return false;
}

}  // namespace authcheck::checker::search
