#include "obligations/component/derive.h"

namespace authcheck::obligations {

Sides<std::vector<core::Symbol>> symbols_of(const Backend& backend,
                                            const std::vector<Component>& components) {
  Sides<std::vector<core::Symbol>> symbols;
  const auto load = [&](Side side, const std::optional<core::Symbol>& symbol) {
    if (symbol) symbols[side].push_back(*symbol);
  };
  for (const Side side : kSides) load(side, backend.kits[side].run);
  for (const Side side : kSides) load(side, backend.stated[side]);
  load(Side::Verifier, backend.stated_jointly);
  for (const core::Symbol& test : backend.rejects_with) load(Side::Verifier, test);
  for (const Component& component : components) {
    for (const auto& [type, digest] : component.digests) load(Side::Verifier, digest);
    for (const Operation& operation : component.operations) {
      for (const Side side : kSides) load(side, operation.code[side]);
      load(Side::Ideal, operation.precondition);
      load(Side::Ideal, operation.provable_when);
    }
  }
  return symbols;
}

ComponentGoals::ComponentGoals(World& world, Monad& monad, const Backend& backend, const Component& component,
                               const std::optional<OwnState::Source>& state)
    : views_(world, hashing_of(world, backend, component, monad), backend.longest()), own_(world) {
  std::vector<std::pair<const Operation&, OperationGoals>> all;
  do {
    all.clear();
    for (const Operation& operation : component.operations)
      all.emplace_back(operation, OperationGoals(world, views_, monad, own_, operation));
  } while (state && own_.grow(component, *state));
  for (const Side side : kSides) {
    std::vector<logic::Symbol> runs;
    for (const auto& [operation, goals] : all) {
      if (operation.code[side]) runs.push_back(goals.function(side));
    }
    if (state) own_.guess_invariants(side, runs, *state);
  }
  for (auto& [operation, goals] : all) {
    OfOperation& own = goals_.emplace(&operation, OfOperation{.security = goals.security()}).first->second;
    for (const Side side : kSides) {
      if (operation.code[side]) own.safety[side] = goals.safety(side);
      if (operation.code[side] && !own_.initial(side).empty()) own.upkeep[side] = goals.upkeep(side);
    }
    if (operation.code.prover) own.correctness = goals.correctness();
  }
  for (const Type& type : *component.types) {
    if (backend.builtin || type.kind != Type::Kind::Auth || !component.digests.contains(type.parts[0]))
      continue;
    Goal& goal = carried_.emplace_back(world.theory());
    const logic::Term value = goal.arbitrary("value");
    const logic::Term digest = views_.of(Side::Verifier, &type, value);
    goal.assume(views_.shapes().is_held(&type, value));
    goal.claim(ends(digest), "the digest can be computed");
    goal.assume(real(digest));
    goal.claim(monad.carries(digest), "the backend's evidence can encode the digest");
  }
  for (const std::string& constant : component.no_preimage) world.translator().assume_no_preimage(constant);
}

const Goal& ComponentGoals::of(const Operation& operation, Property property, Side side) const {
  const OfOperation& own = goals_.at(&operation);
  return property == Property::Safety     ? own.safety[side].value()
         : property == Property::Security ? own.security
                                          : own.correctness.value();
}

}  // namespace authcheck::obligations
