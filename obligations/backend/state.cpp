#include "obligations/backend/state.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;
using translate::Cell;

Holes slots_of(const Form& form, Args values) {
  Holes holes;
  for (std::size_t i = 0; i < form.slots.size(); ++i) holes[form.slots[i]] = values[i];
  return holes;
}

Holes slots_in(const Form& form, Term tuple) {
  return slots_of(form, spell_out(tuple.theory().tuple_of(form.slots.size()), tuple)->args);
}

State::State(Body& body, const Layout& layout, Holes slots)
    : body_(body), translator_(body.translator()), layout_(layout), slots_(std::move(slots)) {}

std::optional<Cell> State::cell(Term pattern) const {
  if (!pattern.is(Op::Variable)) return cell_of(translator_, pattern);
  return cells_.contains(pattern) ? cell_of(translator_, cells_.at(pattern)) : std::nullopt;
}

Term State::show(Term pattern, Holes slots) {
  if (const auto list = slots.find(layout_.difference ? layout_.difference : hole(body_.theory(), ""));
      list != slots.end()) {
    const auto prepend = [](Body&, Args given) { return make(Op::Append, given); };
    list->second = translator_.native({1, prepend}, {&list->second, 1});
  }
  slots.insert(cells_.begin(), cells_.end());
  return fill(translator_, pattern, slots);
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

Terms State::enter() {
  for (const auto& [cell, pattern] : layout_.running.heap) {
    if (cell.is(Op::Variable))
      cells_[cell] = body_.allocate(translator_.make({translate::Opaque::Kind::Refused}));
  }
  return show(body_.theory().tuple(layout_.arguments), slots_)->args;
}

bool State::store(const Form& form, const Holes& slots) {
  return std::ranges::all_of(form.heap, [&](const Form::Contents& one) {
    return body_.store(cell(one.cell).value(), show(one.pattern, slots));
  });
}

Term State::step(const Form& form, std::vector<Cell> ghosts, const Body::Work& work) {
  for (const Form::Contents& one : form.heap) ghosts.push_back(cell(one.cell).value());
  return body_.attempt([&] { return body_.moment(work, ghosts); });
}

/// The cells of the run are learnt here, if they are not known. Each is another, and none is a top-level one.
Term State::read_heap(const Form& form, Holes& found) {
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
    if (value.is_null()) return value;
    values.push_back(kept(translator_, value));
  }
  return body_.theory().tuple(values);
}

Term State::read(const Form& form, Term pattern, Term value) {
  Holes found = cells_;
  return body_.check(fits(body_, pattern, value, found)) ? read_heap(form, found) : Term();
}

/// No state may be used before the last argument is given, since `bind` may give the others at any time.
Term State::execute(Term computation, std::vector<Cell> ghosts) {
  Theory& theory = body_.theory();
  const Form& form = layout_.running;
  Holes parts;
  if (!body_.check(fits(body_, layout_.computation, computation, parts))) return {};
  const Terms arguments = enter();
  const Term staged = apply_purely(body_, fill(translator_, hole(theory, "function"), parts),
                                   Args(arguments).first(arguments.size() - 1));
  if (staged.is_null() || !store(form, slots_)) return {};
  const Term outcome = step(form, std::move(ghosts), [&] { return body_.apply(staged, {arguments.back()}); });
  if (outcome.is_null()) return {};

  Holes found = cells_;
  const auto by_success = [&] {
    Term after = read_heap(form, found);
    if (after.is_null()) return after;
    if (layout_.log) {
      Holes slots = slots_of(form, after->args);
      slots[layout_.log->slot] = fill(translator_, layout_.log->next, slots);
      after = fill(translator_, theory.tuple(form.slots), slots);
    }
    return make({Op::Block, kSome},
                {theory.tuple(Terms{after, fill(translator_, hole(theory, "answer"), found)})});
  };
  return body_.branch(fits(body_, returning(layout_.success), outcome, found), by_success, [&] {
    const Term unit = theory.immediate(0);
    const Term after = read(form, unit, unit);
    return after ? theory.tuple(Terms{kept(translator_, outcome), after, unit}) : after;
  });
}

Term stated_condition(World& world, const Sides<Layout>& layouts, Side owner, const core::Symbol& condition,
                      const std::vector<Side>& sides) {
  Terms slots;
  for (const Side side : sides) std::ranges::copy(layouts[side].running.slots, std::back_inserter(slots));
  const Symbol symbol =
      world.define("invariant", std::vector<std::string>(slots.size(), "slot"), [&](Body& body, Args given) {
        Terms arguments;
        for (const Side side : sides) {
          const Layout& layout = layouts[side];
          const Holes own = slots_of(layout.running, given);
          given = given.subspan(own.size());
          State state(body, layout, own);
          std::ranges::copy(state.enter(), std::back_inserter(arguments));
          state.store(layout.running, own);
        }
        const Term met =
            body.truth(body.moment([&] { return body.apply(world.value(owner, condition), arguments); }));
        return body.check(met) ? world.theory().immediate(0) : Term();
      });
  const Function& function = world.theory().functions()[symbol];
  return substitute(function.real, function.parameters, slots);
}

}  // namespace authcheck::obligations
