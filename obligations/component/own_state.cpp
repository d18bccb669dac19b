#include "obligations/component/own_state.h"

#include "obligations/backend/state.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;
using translate::Cell;

/// The cells that the code holds after start-up, at any depth.
std::set<Cell> OwnState::reached(Side side, const std::vector<core::Symbol>& code) {
  std::set<Cell> cells;
  Terms left;
  for (const core::Symbol& symbol : code) left.push_back(world_.value(side, symbol));
  while (!left.empty()) {
    walk(std::exchange(left, {}), [&](Term part) {
      if (const auto cell = cell_of(world_.translator(), part); cell && cells.insert(*cell).second)
        left.push_back(world_.translator().imported_contents(*cell));
    });
  }
  return cells;
}

/// A field that holds code or another cell is no slot, and has to stay as it is.
bool OwnState::grow(const Component& component, const Source& source) {
  translate::Translator& translator = world_.translator();
  const std::set<Cell> refused = std::exchange(translator.refused_writes, {});
  if (refused.empty()) return false;
  bool has_grown = false;
  for (const Side side : {Side::Prover, Side::Verifier}) {
    std::vector<core::Symbol> code;
    for (const Operation& operation : component.operations) {
      if (operation.code[side]) code.push_back(*operation.code[side]);
    }
    Form& form = layouts_[side].idle;
    const std::set<Cell> shared = reached(side, source.other_code[side]);
    for (const Cell cell : reached(side, code)) {
      const Term own = translator.make({translate::Opaque::Kind::Cell, cell});
      if (!refused.contains(cell) || shared.contains(cell) ||
          std::ranges::count(form.heap, own, &Form::Contents::cell) > 0)
        continue;
      const Term contents = translator.imported_contents(cell);
      Terms fields = contents->args;
      for (Term& one : fields) {
        if (translator.is_static(one)) continue;
        initial_[side].push_back(one);
        one = form.slots.emplace_back(world_.theory().variable(Sort::Value, "slot", -std::ssize(form.slots)));
      }
      if (fields == contents->args) continue;
      form.heap.push_back({own, make(contents.head(), fields)});
      translator.forget(cell);
      has_grown = true;
    }
  }
  return has_grown;
}

void OwnState::guess_invariants(Side side, const std::vector<Symbol>& runs, const Source& source) {
  if (!initial_[side].empty()) invariants_[side] = source.guess(initial_[side], runs);
}

/// Each speaks of one slot, since two instances of a functor may share some cells and not others.
Term OwnState::invariant(Side side, Args slots) const {
  Term all = world_.theory().boolean(true);
  for (std::size_t i = slots.size(); i-- > 0;)
    all = fill(invariants_[side].at(i), {{hole(world_.theory(), "value"), slots[i]}}) && all;
  return all;
}

Term OwnState::moment(Body& body, Side side, Args slots, bool is_last, const Body::Work& work) {
  const Form& form = layouts_[side].idle;
  State state(body, layouts_[side], {});
  if (!state.store(form, slots_of(form, slots))) return {};
  return is_last ? state.step(form, {}, work) : body.moment(work);
}

Term OwnState::with_slots(Body& body, Side side, Term outcome) {
  if (initial_[side].empty()) return outcome;
  const Term after =
      State(body, layouts_[side], {}).read(layouts_[side].idle, hole(body.theory(), "answer"), outcome);
  return after ? body.theory().tuple(Terms{outcome, after}) : after;
}

}  // namespace authcheck::obligations
