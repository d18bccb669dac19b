#include "obligations/backend/state.h"

#include "model/logic/simplify.h"
#include "model/translate/local_exceptions.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;
using translate::Cell;

namespace {

/// A rejection is kept apart from the other ways in which a computation may have ended.
Term by_arms(Term outcome, const std::function<Term(Term)>& image) {
  if (outcome.is(Op::If)) return ite(outcome[0], by_arms(outcome[1], image), by_arms(outcome[2], image));
  return is_a(kReturned, outcome) ? returning(by_arms(outcome[0], image)) : image(outcome);
}

bool may_be_local(Term name) {
  if (name.is(Op::If)) return may_be_local(name[1]) || may_be_local(name[2]);
  return name.is(Op::Integer) && translate::is_local_exception(name->number);
}

/// A `let exception` has one number in all calls of a definition. So no state may keep that number, in an
/// exception or in a closure: an invariant could take it for that of the next step.
bool may_hold_local_exception(Term value) {
  TermMap<bool> seen;
  for (Terms left{value}; !left.empty();) {
    const Term part = left.back();
    left.pop_back();
    if (part.is_null() || part->sort != Sort::Value || !seen.emplace(part, true).second) continue;
    if (part.is(Op::OfInt) && may_be_local(part[0])) return true;
    left.insert(left.end(), part->args.begin(), part->args.end());
    if (part.is(Op::Call)) left.push_back(part.theory().functions()[part->symbol].value);
  }
  return false;
}

}  // namespace

Holes slots_of(const Form& form, Args values) {
  Holes holes;
  for (std::size_t i = 0; i < form.slots.size(); ++i) holes[form.slots[i]] = values[i];
  return holes;
}

Holes slots_in(const Form& form, Term tuple) {
  return slots_of(form, spell_out(tuple.theory().tuple_of(form.slots.size()), tuple)->args);
}

State::State(Body& body, const Layout& layout, Holes slots)
    : body_(body),
      translator_(body.translator()),
      layout_(layout),
      slots_(std::move(slots)),
      continuation_(std::ranges::find(layout.arguments, hole(body.theory(), "continuation")) -
                    layout.arguments.begin()) {
  if (layout.interpreter.exists)
    programs.emplace(body, layout.interpreter, layout.arguments[0]->symbol, continuation_);
}

Term State::computation_of(Term function) {
  return programs ? programs->computation_of(function)
                  : fill(layout_.computation, {{hole(body_.theory(), "function"), function}});
}

std::optional<Cell> State::cell(Term pattern) const {
  if (!pattern.is(Op::Variable)) return cell_of(translator_, pattern);
  return cells_.contains(pattern) ? cell_of(translator_, cells_.at(pattern)) : std::nullopt;
}

Term State::show(Term pattern, Holes slots) {
  if (const auto list = std::ranges::find(slots, layout_.difference, &Holes::value_type::first);
      list != slots.end()) {
    const auto prepend = [](Body&, Args given) { return make(Op::Append, given); };
    list->second = translator_.native({1, prepend}, {&list->second, 1});
  }
  slots.insert(cells_.begin(), cells_.end());
  return fill(pattern, slots);
}

/// A difference list is known by what it does to an arbitrary list. It holds no cell, so it always does that.
Term State::list_in(Term function) {
  if (holds_cell(translator_, function)) return body_.fail("the prover's output holds a cell");
  return body_.made_up([&] {
    const Term nil = body_.theory().immediate(0);
    const Term tail = make({Op::Call, translator_.declare("tail", {"x"})}, {nil});
    const Term list = apply_purely(body_, function, {&nil, 1});
    const Term whole = list ? apply_purely(body_, function, {&tail, 1}) : list;
    return whole && body_.check(equal(whole, make(Op::Append, {list, tail}))) ? list : Term();
  });
}

Terms State::enter(Term continuation) {
  for (const auto& [cell, pattern] : layout_.running.heap) {
    if (cell.is(Op::Variable))
      cells_[cell] = body_.allocate(translator_.make({translate::Opaque::Kind::Refused}));
  }
  Holes given = slots_;
  given[hole(body_.theory(), "continuation")] = continuation ? continuation : body_.theory().immediate(0);
  return show(body_.theory().tuple(layout_.arguments), given)->args;
}

Term State::succeed(Args arguments, Holes slots, bool is_last) {
  const Term shown = show(layout_.success, std::move(slots));
  return has_continuation() ? body_.apply_last(arguments[continuation_], shown->args, is_last) : shown;
}

bool State::store(const Form& form, const Holes& slots) {
  return std::ranges::all_of(form.heap, [&](const Form::Contents& one) {
    return body_.store(cell(one.cell).value(), show(one.pattern, slots));
  });
}

Term State::step(const Form& form, std::vector<Cell> ghosts, const Body::Work& work) {
  for (const Form::Contents& one : form.heap) ghosts.push_back(cell(one.cell).value());
  if (programs) ghosts.push_back(programs->cell);
  return body_.moment(work, ghosts);
}

/// The cells of the run are learnt here, if they are not known. Each is another, and none is a top-level one.
Term State::read_heap(const Form& form, Holes& found) {
  if (programs && !programs->check_none_is_started()) return {};
  std::set<Cell> seen;
  for (const auto& [own, pattern] : form.heap) {
    if (own.is(Op::Variable) && found.contains(own)) cells_.emplace(own, found[own]);
    const std::optional<Cell> number = cell(own);
    if (!number || (*number >= 0) != own.is(Op::Variable) || !seen.insert(*number).second)
      return body_.fail("a cell of the backend's state is not where it should be");
    if (!body_.check(fits(body_, pattern, body_.load(*number), found))) return {};
  }
  Terms values;
  for (const Term slot : form.slots) {
    Term value = !found.contains(slot) ? (slots_.contains(slot) ? slots_[slot] : body_.theory().immediate(0))
                 : slot == layout_.difference ? list_in(found[slot])
                                              : found[slot];
    if (value.is_null() ||
        (slot == layout_.fixed && slots_.contains(slot) && !body_.check(equal(value, slots_[slot]))))
      return {};
    values.push_back(may_hold_local_exception(value) ? translator_.make({translate::Opaque::Kind::Refused})
                                                     : stand_in(value));
  }
  return body_.theory().tuple(values);
}

Term State::read(const Form& form, Term pattern, Term value) {
  Holes found = cells_;
  return body_.check(fits(body_, pattern, value, found)) ? read_heap(form, found) : Term();
}

/// No state may be used before the last argument is given, since `bind` may give the others at any time. But
/// in continuation style all are given at once. The call of the continuation must then be the last thing that
/// is done, so what that does cannot matter.
Term State::execute(Term computation, const std::vector<Cell>& ghosts) {
  Theory& theory = body_.theory();
  const Form& form = layout_.running;
  Holes parts;
  if (programs && computation) computation = programs->function_of(computation);
  if (!body_.check(fits(body_, layout_.computation, computation, parts))) return {};
  // Only the continuation can make a block with this constructor.
  const Term success =
      has_continuation()
          ? translator_.native({1, [](Body& body, Args) { return body.fail("a result is applied"); }},
                               layout_.success->args)
          : layout_.success;
  const auto resume = [=, owner = &body_](Body& body, Args given) {
    return &body == owner && body.is_last() ? make(success.head(), given)
                                            : body.fail("a continuation is not called last");
  };
  const Terms arguments =
      enter(has_continuation() ? translator_.native({layout_.success->args.size(), resume, false}) : Term());
  const std::size_t early = has_continuation() ? 0 : arguments.size() - 1;
  const Term staged =
      apply_purely(body_, fill(hole(theory, "function"), parts), Args(arguments).first(early));
  if (staged.is_null() || !store(form, slots_)) return {};
  if (on_entry) on_entry();
  const Terms late(arguments.begin() + static_cast<std::ptrdiff_t>(early), arguments.end());
  const Term outcome =
      body_.attempt([&] { return step(form, ghosts, [&] { return body_.apply_last(staged, late, true); }); });
  if (outcome.is_null()) return {};

  Holes found = cells_;
  const auto by_success = [&] {
    Term after = read_heap(form, found);
    if (after && layout_.has_log()) {
      Holes slots = slots_of(form, after->args);
      slots[layout_.log] = fill(layout_.next_log, slots);
      after = fill(theory.tuple(form.slots), slots);
    }
    return after ? make({Op::Block, kSome}, {theory.tuple(Terms{after, fill(hole(theory, "answer"), found)})})
                 : after;
  };
  const auto otherwise = [&] {
    const Term unit = theory.immediate(0);
    const bool has_resumed =
        has_continuation() && !body_.check(!(returns(outcome) && is(success->symbol, result(outcome))));
    const Term after = has_resumed ? Term() : read(form, unit, unit);
    return after ? theory.tuple(Terms{by_arms(outcome, stand_in), after, unit}) : after;
  };
  return body_.branch(fits(body_, returning(success), outcome, found), by_success, otherwise);
}

}  // namespace authcheck::obligations
