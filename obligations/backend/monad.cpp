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
  if (layout.has_log() && which == NamedMonad::Among::Passed) patterns.push_back(layout.log);
  return patterns;
}

Terms any_slots(Goal& goal, const Form& form) {
  Terms values;
  for (const Term slot : form.slots) values.push_back(goal.arbitrary(slot->text));
  return values;
}

/// The goals rely on this much of a guess.
void require_well_formed(translate::Translator& translator, const Layout& layout) {
  Terms holes;
  for (const char* name : {"answer", "before", "continuation"})
    holes.push_back(hole(translator.theory(), name));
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
      !layout.has_log() || (!occurs(layout.log, patterns_of(layout, NamedMonad::Among::Given)) &&
                            !occurs(layout.log, {layout.success}));
  const bool resumes = occurs(holes[2], layout.arguments);
  if (!std::ranges::all_of(layout.idle.heap, is_lasting) || !lasting.empty() || layout.arguments.empty() ||
      !log_is_hidden || (resumes && (!layout.success.is(Op::Block) || layout.success->args.empty())))
    throw Malformed("a layout is not well formed");
}

/// A graft goes through `rest` ahead of the interpreter. That cannot show if there is no top-level state, and
/// no rejection that could come between.
void require_interpreter(translate::Translator& translator, Side side, const Layout& layout) {
  Theory& theory = translator.theory();
  const Interpreter& own = layout.interpreter;
  const Term next = hole(theory, "next");
  const Term later = hole(theory, "later");
  const Term rest = hole(theory, "rest");
  const auto is_node = [&](Term node) {
    if (!node.is(Op::Block)) return node->atoms == 0;
    require_variables(node->args);
    const auto strict = std::ranges::count(node->args, rest);
    return strict + std::ranges::count(node->args, next) + std::ranges::count(node->args, later) <= 1 &&
           (strict == 0 || side != Side::Verifier);
  };
  Terms resumed = layout.arguments;
  resumed.back() = hole(theory, "answer");
  const translate::Opaque* code = translator.opaque(resumed[0]);
  if (code == nullptr || code->kind != translate::Opaque::Kind::Closure || own.place + 1U >= resumed.size() ||
      layout.arguments.back() != hole(theory, "continuation") || occurs(layout.arguments.back(), resumed) ||
      layout.success != theory.tuple(resumed) || layout.computation != hole(theory, "function") ||
      !layout.idle.heap.empty() || !std::ranges::all_of(own.nodes, is_node) ||
      (own.has_pause && (own.nodes.empty() || own.nodes[0]->args != Terms{later})))
    throw Malformed("an interpreter is not of a form that is known");
  translator.never_defined.insert({resumed[0]->symbol, own.graft->symbol});
}

/// A condition of the spec, as a formula over the slots of some sides. It says too that all which the
/// condition hashes is really hashed.
Term stated(World& world, const Guess& guess, const std::optional<core::Symbol>& condition,
            const std::vector<Side>& sides) {
  if (!condition) return world.theory().boolean(true);
  Terms slots;
  for (const Side side : sides)
    std::ranges::copy(guess.layouts[side].running.slots, std::back_inserter(slots));
  const Symbol symbol =
      world.define("invariant", std::vector<std::string>(slots.size(), "slot"), [&](Body& body, Args given) {
        Terms arguments;
        for (const Side side : sides) {
          const Layout& layout = guess.layouts[side];
          const Holes own = slots_of(layout.running, given);
          given = given.subspan(own.size());
          State state(body, layout, own);
          std::ranges::copy(state.enter(), std::back_inserter(arguments));
          state.store(layout.running, own);
        }
        const Term met = body.truth(
            body.moment([&] { return body.apply(world.value(sides.back(), *condition), arguments); }));
        return body.check(met) ? world.theory().immediate(0) : Term();
      });
  const Function& function = world.theory().functions()[symbol];
  return substitute(function.real, function.parameters, slots);
}

/// A late backend has no state but the verifier's unread items and what each side has put off. Its goals say
/// exactly what becomes of those, so it needs no invariant.
void make_late(BackendWorld& world, Guess& guess) {
  const Term yes = guess.joint = world.theory().boolean(true);
  bool fits = !guess.is_text && !guess.format.is_untyped && !guess.format.refusals.empty() &&
              guess.format.reading == Format::Reading::Whole && !world.backend.stated_jointly;
  for (const Side side : {Side::Prover, Side::Verifier}) {
    Layout& layout = guess.layouts[side];
    const auto is_slot = [&](Term one) { return std::ranges::count(layout.running.slots, one) > 0; };
    fits = fits && layout.running.slots.size() == (side == Side::Prover ? 1 : 2) && is_slot(layout.items) &&
           !layout.has_log() && !is_slot(layout.difference) && !is_slot(layout.fixed) &&
           layout.idle.heap.empty() && !layout.interpreter.exists && !world.backend.stated[side];
    layout.running.invariant = layout.idle.invariant = layout.aborted = yes;
  }
  if (!fits) throw Malformed("a backend that checks late has further state, or an `invariant`");
}

Guess completed(BackendWorld& world, Guess guess) {
  if (guess.format.is_late) make_late(world, guess);
  Terms both = guess.layouts.prover.running.slots;
  std::ranges::copy(guess.layouts.verifier.running.slots, std::back_inserter(both));
  require_variables(both);
  for (const Side side : kSides) {
    require_well_formed(world.translator(), guess.layouts[side]);
    if (guess.layouts[side].interpreter.exists)
      require_interpreter(world.translator(), side, guess.layouts[side]);
    Term& invariant = guess.layouts[side].running.invariant;
    invariant = invariant && stated(world, guess, world.backend.stated[side], {side});
  }
  guess.joint =
      guess.joint && stated(world, guess, world.backend.stated_jointly, {Side::Prover, Side::Verifier});
  return guess;
}

}  // namespace

NamedMonad::NamedMonad(BackendWorld& its_world, const Guess& its_guess)
    : Monad(its_world.theory()),
      world(its_world),
      guess(completed(world, world.adopt(its_guess))),
      codec(world, guess.format) {
  shapes = world.shapes;
  if (guess.is_text) stream = strings_type()->parts[0];
}

Term NamedMonad::append(Term front, Term back) const {
  return guess.is_text ? box(text_of(front) ^ text_of(back)) : make(Op::Append, {front, back});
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
    lasting.push_back(cell_of(world.translator(), one.cell).value());
  const Term given = body.moment(
      [&] { return State(body, layout, slots_of(layout.running, state)).execute(computation); }, lasting);
  // The goal would see a copy, which misses what later steps write to a cell of the run.
  return given && holds_cell(world.translator(), given) ? body.fail("a result holds a cell") : given;
}

/// Where the verifier's code holds its unread items as they are, they are strings, and they fit in memory.
Term NamedMonad::invariant(Side side, Term state, bool is_held) {
  const Layout& layout = guess.layouts[side];
  const Term own = fill(layout.running.invariant, slots_in(layout.running, state));
  if (side != Side::Verifier || !among(side, state, Among::Given).contains(layout.items) ||
      layout.items == layout.difference)
    return own;
  const Term unread = items(side, state);
  return (is_held ? shapes.is_held(stream, unread) : shapes.is_of(stream, unread)) && own;
}

Term NamedMonad::before(Side side, Args state) { return invariant(side, theory_.tuple(state), true); }
Term NamedMonad::after(Side side, Term state) { return invariant(side, state, false); }

Term NamedMonad::after_rejection(Term given) {
  return is_rejection(Side::Verifier, part(0, 3, given)) && is_aborted(Side::Verifier, part(1, 3, given));
}

Terms NamedMonad::reading(Goal& goal, Args provers, Term provers_after, Term rest) {
  const Term earlier = theory_.tuple(provers);
  Holes slots = slots_in(guess.layouts.prover.running, provers_after);
  slots[hole(theory_, "before")] = earlier;
  const Term added = fill(guess.added, slots);
  goal.assume(after(Side::Prover, provers_after));
  goal.claim(shapes.is_of(stream, added) &&
                 equal(items(Side::Prover, provers_after), append(items(Side::Prover, earlier), added)),
             "the prover keeps the items that it has, and only adds strings to them");
  const Term verifiers = any_state(goal, Side::Verifier);
  goal.assume(equal(items(Side::Verifier, verifiers), append(added, rest)) && is_joint(earlier, verifiers));
  return verifiers->args;
}

Term NamedMonad::in_step(Term provers_after, Term verifiers_after, Term rest) {
  return equal(items(Side::Verifier, verifiers_after), rest) && is_joint(provers_after, verifiers_after);
}

Term NamedMonad::prover_auth(Term value, Term digest) {
  return codec.auth(Side::Prover, value, value, digest);
}

void NamedMonad::require_plain_auths() const {
  const Sides<Term>& auth = guess.format.auth;
  if (guess.format.is_late)
    throw Malformed("the backend checks late, so no operation or equality can be proved on it");
  if (auth.ideal != hole(theory_, "value") || auth.verifier != hole(theory_, "digest") ||
      occurs(hole(theory_, "bytes"), {auth.prover}))
    throw Malformed("the backend's `auth` is not a value and its digest");
}

Term NamedMonad::any_state(Goal& goal, Side side) {
  const Terms values = any_slots(goal, guess.layouts[side].running);
  goal.assume(before(side, values));
  return theory_.tuple(values);
}

Term NamedMonad::any_idle_state(Goal& goal, Side side) const {
  const Term state = theory_.tuple(any_slots(goal, guess.layouts[side].idle));
  goal.assume(is_idle(side, state));
  return state;
}

Term NamedMonad::is_idle(Side side, Term state) const {
  const Form& idle = guess.layouts[side].idle;
  return fill(idle.invariant, slots_in(idle, state));
}

Term NamedMonad::any_successor(Goal& goal, Side side, Term before, bool has_computed) const {
  const Layout& layout = guess.layouts[side];
  Holes slots = slots_in(layout.running, before);
  for (const Term slot : layout.running.slots) {
    if (slot == layout.fixed) continue;
    if (occurs(slot, patterns_of(layout, Among::Heap)) || (has_computed && occurs(slot, {layout.success})))
      slots[slot] = goal.arbitrary(slot->text);
  }
  if (layout.has_log() && has_computed) slots[layout.log] = fill(layout.next_log, slots);
  return fill(theory_.tuple(layout.running.slots), slots);
}

Term NamedMonad::is_as(Side side, Term state, Term other, Among which) const {
  const Holes own = among(side, state, which);
  const Holes others = among(side, other, which);
  Term all = theory_.boolean(true);
  for (const Term slot : reversed(guess.layouts[side].running.slots)) {
    if (own.contains(slot)) all = equal(own.at(slot), others.at(slot)) && all;
  }
  return all;
}

Term NamedMonad::items(Side side, Term state) const {
  return fill(guess.layouts[side].items, among(side, state, Among::Passed));
}

Term NamedMonad::is_joint(Term provers, Term verifiers) const {
  Holes both = among(Side::Prover, provers, Among::Passed);
  both.merge(among(Side::Verifier, verifiers, Among::Passed));
  return fill(guess.joint, both);
}

Term NamedMonad::is_aborted(Side side, Term state) const {
  return fill(guess.layouts[side].aborted, among(side, state, Among::Heap));
}

Term NamedMonad::is_rejection(Side side, Term outcome) const {
  if (side != Side::Verifier) return theory_.boolean(false);
  const Term zero = theory_.immediate(0);
  const Symbol exception =
      world.translator().make({translate::Opaque::Kind::Exception}, Terms{zero, zero})->symbol;
  const Term raised = field(kRaised, 0, outcome);
  Term is_named = theory_.boolean(false);
  for (const Term name : guess.exceptions)
    is_named = is_named || equal(field(exception, 0, raised), fill(name, {}));
  return ite(returns(outcome), fill(guess.rejections, {{hole(theory_, "value"), result(outcome)}}),
             is(kRaised, outcome) && is(exception, raised) && is_named);
}

}  // namespace authcheck::obligations
