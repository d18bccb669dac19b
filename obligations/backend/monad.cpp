#include "obligations/backend/monad.h"

#include "model/base/reversed.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;

namespace {

bool occurs(Term slot, const Terms& patterns) {
  bool found = false;
  walk(patterns, [&](Term part) { found = found || part == slot; });
  return found;
}

Terms patterns_of(const Layout& layout, NamedMonad::Among which) {
  Terms patterns = which == NamedMonad::Among::Heap ? Terms{} : layout.arguments;
  for (const Form::Contents& one : layout.running.heap) patterns.push_back(one.pattern);
  if (layout.log && which == NamedMonad::Among::Passed) patterns.push_back(layout.log->slot);
  return patterns;
}

Terms any_slots(Goal& goal, const Form& form) {
  Terms values;
  for (const Term slot : form.slots) values.push_back(goal.arbitrary(slot->text));
  return values;
}

/// The goals rely on this much of a guess.
void require_well_formed(translate::Translator& translator, const Layout& layout) {
  Terms holes{hole(translator.theory(), "answer"), hole(translator.theory(), "before")};
  std::set<translate::Cell> lasting;
  for (const auto& [cell, pattern] : layout.running.heap) {
    if (cell.is(Op::Variable)) holes.push_back(cell);
    if (!cell.is(Op::Variable)) lasting.insert(cell_of(translator, cell).value_or(0));
  }
  for (const Form* form : {&layout.running, &layout.idle})
    std::ranges::copy(form->slots, std::back_inserter(holes));
  require_variables(holes);
  const auto is_lasting = [&](const Form::Contents& one) {
    const translate::Cell cell = cell_of(translator, one.cell).value_or(0);
    if (cell < 0) translator.forget(cell);
    return cell < 0 && lasting.erase(cell) == 1;
  };
  const bool log_is_hidden =
      !layout.log || (std::ranges::count(layout.running.slots, layout.log->slot) == 1 &&
                      !occurs(layout.log->slot, patterns_of(layout, NamedMonad::Among::Given)) &&
                      !occurs(layout.log->slot, {layout.success}));
  if (!std::ranges::all_of(layout.idle.heap, is_lasting) || !lasting.empty() || layout.arguments.empty() ||
      !log_is_hidden)
    throw Malformed("a layout is not well formed");
}

}  // namespace

NamedMonad::NamedMonad(World& world, Guess its_guess)
    : guess(std::move(its_guess)),
      codec(world, guess.format),
      shapes(world.theory()),
      translator_(world.translator()) {
  for (const Side side : kSides) require_well_formed(translator_, guess.layouts[side]);
  Terms both = guess.layouts.prover.running.slots;
  std::ranges::copy(guess.layouts.verifier.running.slots, std::back_inserter(both));
  require_variables(both);
}

Holes NamedMonad::among(Side side, Term state, Among which) const {
  Holes slots = slots_in(guess.layouts[side].running, state);
  const Terms patterns = patterns_of(guess.layouts[side], which);
  std::erase_if(slots, [&](const auto& slot) { return !occurs(slot.first, patterns); });
  return slots;
}

std::vector<std::string> NamedMonad::state(Side side) const {
  std::vector<std::string> names;
  for (const Term slot : guess.layouts[side].running.slots) names.push_back(slot->text);
  return names;
}

Term NamedMonad::execute(Body& body, Side side, Term computation, Args state) {
  const Layout& layout = guess.layouts[side];
  std::vector<translate::Cell> lasting;
  for (const Form::Contents& one : layout.idle.heap)
    lasting.push_back(cell_of(translator_, one.cell).value());
  return body.moment(
      [&] { return State(body, layout, slots_of(layout.running, state)).execute(computation); }, lasting);
}

/// Where the verifier's code holds its unread items as they are, they are strings, and they fit in memory.
Term NamedMonad::invariant(Side side, Term state, bool is_held) {
  const Layout& layout = guess.layouts[side];
  const Term own = fill(translator_, layout.running.invariant, slots_in(layout.running, state));
  if (side != Side::Verifier || layout.items.is_null() ||
      !among(side, state, Among::Given).contains(layout.items) || layout.items == layout.difference)
    return own;
  const Term unread = items(side, state);
  return (is_held ? shapes.is_held(strings_type(), unread) : shapes.is_of(strings_type(), unread)) && own;
}

Term NamedMonad::before(Side side, Args state) {
  return invariant(side, translator_.theory().tuple(state), true);
}
Term NamedMonad::after(Side side, Term state) { return invariant(side, state, false); }

Term NamedMonad::after_rejection(Term given) {
  return is_rejection(Side::Verifier, part(0, 3, given)) && is_aborted(Side::Verifier, part(1, 3, given));
}

Terms NamedMonad::reading(Goal& goal, Args provers, Term provers_after, Term rest) {
  const Term earlier = translator_.theory().tuple(provers);
  Holes slots = slots_in(guess.layouts.prover.running, provers_after);
  slots[hole(translator_.theory(), "before")] = earlier;
  const Term added = fill(translator_, guess.added, slots);
  goal.assume(after(Side::Prover, provers_after));
  goal.claim(
      shapes.is_of(strings_type(), added) &&
          equal(items(Side::Prover, provers_after), make(Op::Append, {items(Side::Prover, earlier), added})),
      "the prover keeps the items that it has, and only adds strings to them");
  const Term verifiers = any_state(goal, Side::Verifier);
  goal.assume(equal(items(Side::Verifier, verifiers), make(Op::Append, {added, rest})) &&
              is_joint(earlier, verifiers));
  return verifiers->args;
}

Term NamedMonad::in_step(Term provers_after, Term verifiers_after, Term rest) {
  return equal(items(Side::Verifier, verifiers_after), rest) && is_joint(provers_after, verifiers_after);
}

Term NamedMonad::prover_auth(Term value, Term digest) {
  if (!suits_operations()) throw Malformed("the backend's `auth` holds more than a value and its digest");
  return codec.auth(Side::Prover, value, value, digest);
}

bool NamedMonad::suits_operations() const {
  const Sides<Term>& auth = guess.format.auth;
  Theory& theory = translator_.theory();
  return auth.ideal == hole(theory, "value") && auth.verifier == hole(theory, "digest") &&
         !occurs(hole(theory, "bytes"), {auth.prover});
}

Term NamedMonad::any_state(Goal& goal, Side side) {
  const Terms values = any_slots(goal, guess.layouts[side].running);
  goal.assume(before(side, values));
  return translator_.theory().tuple(values);
}

Term NamedMonad::any_idle_state(Goal& goal, Side side) const {
  const Term state = translator_.theory().tuple(any_slots(goal, guess.layouts[side].idle));
  goal.assume(is_idle(side, state));
  return state;
}

Term NamedMonad::is_idle(Side side, Term state) const {
  const Form& idle = guess.layouts[side].idle;
  return fill(translator_, idle.invariant, slots_in(idle, state));
}

Term NamedMonad::any_successor(Goal& goal, Side side, Term before, bool has_computed) const {
  const Layout& layout = guess.layouts[side];
  Holes slots = slots_in(layout.running, before);
  for (const Term slot : layout.running.slots) {
    if (occurs(slot, patterns_of(layout, Among::Heap)) || (has_computed && occurs(slot, {layout.success})))
      slots[slot] = goal.arbitrary(slot->text);
  }
  if (layout.log && has_computed) slots[layout.log->slot] = fill(translator_, layout.log->next, slots);
  return fill(translator_, translator_.theory().tuple(layout.running.slots), slots);
}

Term NamedMonad::is_as(Side side, Term state, Term other, Among which) const {
  const Holes own = among(side, state, which);
  const Holes others = among(side, other, which);
  Term all = translator_.theory().boolean(true);
  for (const Term slot : reversed(guess.layouts[side].running.slots)) {
    if (own.contains(slot)) all = equal(own.at(slot), others.at(slot)) && all;
  }
  return all;
}

Term NamedMonad::items(Side side, Term state) const {
  return fill(translator_, guess.layouts[side].items, among(side, state, Among::Passed));
}

Term NamedMonad::is_joint(Term provers, Term verifiers) const {
  Holes both = among(Side::Prover, provers, Among::Passed);
  both.merge(among(Side::Verifier, verifiers, Among::Passed));
  return fill(translator_, guess.joint, both);
}

Term NamedMonad::is_aborted(Side side, Term state) const {
  return fill(translator_, guess.layouts[side].aborted, among(side, state, Among::Heap));
}

Term NamedMonad::is_rejection(Side side, Term outcome) const {
  Theory& theory = translator_.theory();
  if (side != Side::Verifier) return theory.boolean(false);
  const Term zero = theory.immediate(0);
  const Symbol exception = translator_.make({translate::Opaque::Kind::Exception}, Terms{zero, zero})->symbol;
  const Term raised = field(kRaised, 0, outcome);
  Term is_named = theory.boolean(false);
  for (const std::int64_t name : guess.exceptions)
    is_named = is_named || equal(field(exception, 0, raised), theory.immediate(name));
  return ite(returns(outcome),
             fill(translator_, guess.rejections, {{hole(theory, "value"), result(outcome)}}),
             is(kRaised, outcome) && is(exception, raised) && is_named);
}

}  // namespace authcheck::obligations
