// What happens around the call: earlier runs, and other computations in the same run.

#include <algorithm>

#include "checker/refute/inputs/mutate.h"

namespace authcheck::checker::refuter {
namespace {

constexpr std::size_t kMostRounds = 3;
constexpr std::size_t kMostActions = 3;

}  // namespace

Action Mutator::what_follows(const Material& material) {
  if (!subject_.backend.builtin) return open(string_sample("next"));
  Sample items{.type = &string_list_type()};
  if (subject_.operation->is_read_whole) return {.kind = Action::Kind::Rest, .arguments = {items}};
  for (std::size_t count = chance_.small(3) + (chance_.percent(80) ? 1 : 0); count > 0; --count) {
    items.parts.push_back(string_sample(chance_.percent(30) ? "next" : any_string(material)));
  }
  return {.kind = Action::Kind::Rest, .arguments = {std::move(items)}};
}

/// The same call with at most one change, or any operation of the component on the same structure.
Action Mutator::other_call(const Action& call, const std::vector<Sample*>& nodes, const Material& material) {
  Action other = call;
  const Operation& operation = chance_.among(subject_.component.operations);
  if (&operation != call.operation && generator_.can_call(operation)) {
    other = {.kind = Action::Kind::Call, .operation = &operation};
    for (const Type* type : operation.parameters) {
      const std::vector<Sample*> alike = of_type(*type, nodes);
      const bool whole = !alike.empty() && type->kind == Type::Kind::Auth && chance_.percent(70);
      other.arguments.push_back(whole ? *alike.front()
                                      : generator_.sample(*type, 1 + chance_.small(3), nodes));
    }
  } else if (!other.arguments.empty() && chance_.percent(60)) {
    change(*chance_.among(nodes_of(chance_.among(other.arguments))), nodes, material);
  }
  return other;
}

Action Mutator::neighbour(Trial& trial, const Material& material) {
  std::vector<Sample> results = material.results;
  std::vector<Sample*> nodes = all_nodes(trial);
  for (Sample& result : results) std::ranges::copy(nodes_of(result), std::back_inserter(nodes));
  std::vector<Sample*> openable;
  std::ranges::copy_if(nodes, std::back_inserter(openable), [&](const Sample* node) {
    return node->is(Type::Kind::Auth) && stage_.process(Side::Verifier).can_open(*node->type);
  });
  if (!openable.empty() && chance_.percent(subject_.backend.builtin ? 10 : 55)) {
    return open(chance_.among(openable)->parts[0]);
  }
  const Action& action = chance_.among(trial.back().actions);
  return action.kind == Action::Kind::Call ? other_call(action, nodes, material) : action;
}

void Mutator::add_round(Trial& trial, const Material& material) {
  Round earlier = trial.back();
  if (chance_.percent(50)) earlier.actions = {neighbour(trial, material)};
  const std::size_t roll = chance_.below(100);
  if (subject_.has(Side::Prover) && roll < 65) {
    earlier.forged.reset();
    earlier.prover_alone = roll < 15;
  } else if (!material.proofs.empty()) {
    earlier.forged = chance_.among(material.proofs);
    if (chance_.percent(50)) tamper(*earlier.forged, material);
  }
  trial.insert(trial.end() - 1, std::move(earlier));
}

void Mutator::change_history(Trial& trial, const Material& material) {
  if (trial.size() == kMostRounds) trial.erase(trial.begin());
  if (!subject_.has_monad()) {
    trial.push_back(Round(trial.back()));
    return change_arguments(trial, chance_.percent(70), material);
  }
  const std::size_t roll = chance_.below(100);
  if (roll < 45) {
    add_round(trial, material);
  } else {
    Action added =
        roll < 55 && subject_.has(Side::Prover) ? what_follows(material) : neighbour(trial, material);
    auto& actions = trial.back().actions;
    // What is left of the stream can only be looked at last.
    std::erase_if(actions, [](const Action& action) { return action.kind == Action::Kind::Rest; });
    const bool last = added.kind == Action::Kind::Rest || chance_.percent(70);
    if (actions.size() < kMostActions)
      actions.insert(last ? actions.end() : actions.begin(), std::move(added));
  }
  if (subject_.has(Side::Prover)) trial.back().forged.reset();
  for (Action& action : trial.back().actions) {
    if (action.kind == Action::Kind::Call) action.number = chance_.percent(60) ? action.arguments.size() : 0;
  }
}

}  // namespace authcheck::checker::refuter
