#include "checker/refute/component/mutate.h"

#include <algorithm>
#include <array>

#include "model/base/integer.h"

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;

constexpr std::size_t kMostRounds = 3;
constexpr std::size_t kMostActions = 3;
constexpr std::size_t kLongestList = 300;

template <class Items>
auto at(Items& items, std::size_t index) {
  return items.begin() + static_cast<std::ptrdiff_t>(index);
}

/// Drops, repeats, swaps or cuts the items of a list that is not empty.
template <class Items>
void rearrange(Items& items, Chance& chance) {
  const std::size_t i = chance.percent(30) ? items.size() - 1 : chance.below(items.size());
  const std::size_t j = chance.below(items.size());
  switch (chance.below(8)) {
    case 0:
    case 1: items.erase(at(items, i)); break;
    case 2: items.insert(at(items, i), typename Items::value_type(items[i])); break;
    case 3: std::swap(items[i], items[j]); break;
    case 4: items.erase(at(items, i), items.end()); break;
    case 5: items.erase(items.begin(), at(items, i)); break;
    case 6: std::reverse(at(items, std::min(i, j)), at(items, std::max(i, j) + 1)); break;
    default: {
      const Items run(at(items, std::min(i, j)), at(items, std::max(i, j) + 1));
      items.insert(at(items, std::max(i, j) + 1), run.begin(), run.end());
    }
  }
}

std::vector<Sample*> of_type(const Type& type, const std::vector<Sample*>& nodes) {
  std::vector<Sample*> alike;
  std::ranges::copy_if(nodes, std::back_inserter(alike),
                       [&](const Sample* node) { return node->type == &type; });
  return alike;
}

std::vector<Sample*> nodes_of(Sample& sample) {
  std::vector<Sample*> nodes;
  each_node(sample, [&](Sample& node) { nodes.push_back(&node); });
  return nodes;
}

}  // namespace

Mutator::Mutator(Stage& stage, Generator& generator, Chance& chance)
    : stage_(stage), subject_(stage.subject()), generator_(generator), chance_(chance) {}

Trial Mutator::fresh(std::size_t leaves) {
  Round round{
      {{.operation = &subject_.operation, .arguments = generator_.arguments(subject_.operation, leaves)}}};
  if (!subject_.has_prover()) round.forged.emplace();
  if (subject_.has_prover() && subject_.operation.monadic && chance_.percent(50))
    round.actions.push_back(what_follows({}));
  return {{std::move(round)}};
}

// Arguments.

void Mutator::change_arguments(Trial& trial, bool query_only, const Material& material) {
  Round& round = chance_.percent(75) ? trial.last() : chance_.among(trial.rounds);
  std::vector<Sample*> arguments;
  std::vector<Sample*> queries;
  for (Action& action : round.actions) {
    if (action.kind == Action::Kind::Rest && chance_.percent(80)) continue;
    for (Sample& argument : action.arguments) {
      arguments.push_back(&argument);
      if (height(argument) == 0) queries.push_back(&argument);
    }
  }
  if (arguments.empty()) return;
  Sample& argument = *chance_.among(query_only && !queries.empty() ? queries : arguments);
  change(chance_.percent(20) ? argument : *chance_.among(nodes_of(argument)), all_nodes(trial), material);
}

void Mutator::change_query(Trial& trial, bool and_structure) {
  Action& action = chance_.among(trial.last().actions);
  if (action.kind != Action::Kind::Call) return;
  if (and_structure) {
    action.arguments = generator_.arguments(*action.operation, 1 + chance_.below(8));
  } else {
    generator_.ask_again(action.arguments);
  }
}

void Mutator::change(Sample& node, const std::vector<Sample*>& nodes, const Material& material) {
  const std::size_t roll = chance_.below(100);
  if (roll < 15) {
    node = Sample(*chance_.among(of_type(*node.type, nodes)));
  } else if (roll < 30) {
    node = generator_.sample(*node.type, 1 + chance_.small(4), nodes);
  } else if (node.is(Kind::Int) || node.is(Kind::Char)) {
    change_integer(node, nodes);
  } else if (node.is(Kind::String)) {
    // A query and the leaf that it names often have to change together.
    const std::string old = node.bytes;
    change_bytes(node.bytes, material);
    if (chance_.percent(70)) return;
    for (Sample* other : of_type(*node.type, nodes))
      other->bytes = other->bytes == old ? node.bytes : other->bytes;
  } else if (node.is(Kind::List)) {
    change_list(node, nodes);
  } else {
    change_shape(node, nodes);
  }
}

void Mutator::change_integer(Sample& node, const std::vector<Sample*>& nodes) {
  // The widths at which code cuts a number off, or at which a product of it wraps.
  constexpr std::array<std::int64_t, 14> kWidths{1, 2, 3, 4, 7, 8, 8, 16, 31, 32, 58, 61, 62, 62};
  const std::int64_t old = node.number;
  std::int64_t number = 0;
  switch (chance_.below(8)) {
    case 0: number = integer::add(old, 1); break;
    case 1: number = integer::subtract(old, 1); break;
    case 2: number = old ^ integer::shift_left(1, static_cast<std::int64_t>(chance_.small(62))); break;
    case 3: number = integer::add(old, integer::shift_left(1, chance_.among(kWidths))); break;
    case 4: number = chance_.percent(50) ? integer::multiply(old, 2) : old / 2; break;
    case 5: number = chance_.percent(50) ? integer::subtract(0, old) : chance_.between(0, 16); break;
    default: number = generator_.odd_integer();
  }
  if (node.is(Kind::Char)) number &= 0xff;
  node.number = number;
  if (chance_.percent(80)) return;
  for (Sample* other : of_type(*node.type, nodes))
    other->number = other->number == old ? number : other->number;
}

void Mutator::change_list(Sample& node, const std::vector<Sample*>& nodes) {
  auto& items = node.parts;
  const std::size_t roll = chance_.below(100);
  if (items.empty() || roll < 45) {
    // Its own items are of a type that has values; for an empty list, the generator knows.
    Sample more = generator_.sample(items.empty() ? *node.type : *items[0].type, 1, nodes);
    if (items.empty()) {
      node = std::move(more);
    } else {
      items.insert(chance_.percent(60) ? items.end() : at(items, chance_.below(items.size())),
                   std::move(more));
    }
  } else if (roll < 48 && count_nodes(items.back()) < 4) {
    items.resize(generator_.odd_size(kLongestList), Sample(items.back()));
  } else {
    rearrange(items, chance_);
  }
}

void Mutator::change_shape(Sample& node, const std::vector<Sample*>& nodes) {
  const std::size_t roll = chance_.below(100);
  if (roll < 15 && node.parts.size() > 1) {
    Sample& a = chance_.among(node.parts);
    Sample& b = chance_.among(node.parts);
    if (a.type == b.type) std::swap(a, b);
  } else if (roll < 30) {
    node = Sample(*chance_.among(of_type(*node.type, nodes_of(node))));
  } else {
    // A new value, in which the old one may live on as a child.
    Sample made = generator_.sample(*node.type, 1 + chance_.below(2), nodes);
    const std::vector<Sample*> places = of_type(*node.type, nodes_of(made));
    if (places.size() > 1) *places[1 + chance_.below(places.size() - 1)] = node;
    node = std::move(made);
  }
}

// Proofs.

std::string Mutator::any_string(const Material& material) {
  if (material.strings.empty() || chance_.percent(40)) return generator_.odd_string();
  const std::string& text = chance_.among(material.strings);
  const std::size_t roll = chance_.below(100);
  if (roll < 15) return text.substr(std::min(text.size(), 1 + chance_.small(8)));
  return roll < 25 ? chance_.among(generator_.constants().strings) + text : text;
}

void Mutator::change_bytes(std::string& bytes, const Material& material) {
  constexpr std::size_t kDigest = 32;
  const std::size_t i = chance_.percent(50) ? chance_.small(bytes.size()) : chance_.below(bytes.size());
  const std::size_t block = chance_.below(bytes.size() / kDigest + 1) * kDigest;
  const std::size_t aligned = chance_.percent(50) ? block : bytes.size() - block;
  switch (bytes.empty() ? 0 : chance_.below(13)) {
    case 0:
    case 1:
    case 2: bytes = any_string(material); break;
    case 3: bytes += any_string(material); break;
    case 4: bytes.insert(chance_.percent(50) ? aligned : i, any_string(material)); break;
    case 5: bytes.replace(i, std::string::npos, any_string(material)); break;
    case 6: bytes.resize(chance_.percent(50) ? bytes.size() - 1 : i); break;
    case 7: bytes.erase(aligned, kDigest); break;
    case 8: bytes.insert(aligned, bytes.substr(aligned, kDigest)); break;
    case 9: bytes.erase(i, 1); break;
    case 10: bytes.insert(i, 1, bytes[i]); break;
    case 11: bytes.replace(i, 1, chance_.among(generator_.constants().strings)); break;
    default:
      bytes[i] = static_cast<char>(bytes[i] +
                                   (chance_.percent(60) ? chance_.between(-1, 1) : chance_.between(1, 255)));
  }
}

/// Brings in items of another proof, or moves the border between two.
void Mutator::move_items(Proof& proof, const Material& material) {
  const std::size_t i = chance_.below(proof.size() + 1);
  if (i + 1 < proof.size() && chance_.percent(25)) {
    const std::string both = proof[i] + proof[i + 1];
    const std::size_t border =
        chance_.percent(50) ? proof[i].size() + chance_.between(-1, 1) : chance_.below(both.size() + 1);
    proof[i] = both.substr(0, border);
    proof[i + 1] = both.substr(std::min(border, both.size()));
    return;
  }
  const Proof other = material.proofs.empty() ? proof : chance_.among(material.proofs);
  const std::size_t j = chance_.percent(40) ? std::min(i, other.size()) : chance_.below(other.size() + 1);
  switch (chance_.below(4)) {
    case 0: proof = other; break;
    case 1:
      proof.resize(i);
      proof.insert(proof.end(), at(other, j), other.end());
      break;
    case 2:
      proof.erase(proof.begin(), at(proof, i));
      proof.insert(proof.begin(), other.begin(), at(other, j));
      break;
    default: proof.insert(at(proof, i), at(other, j), at(other, std::min(j + 1, other.size())));
  }
}

void Mutator::extend(Proof& proof, const Material& material) {
  const std::size_t back = chance_.small(proof.size());
  proof.push_back(!proof.empty() && chance_.percent(50) ? std::string(proof[proof.size() - 1 - back])
                                                        : any_string(material));
}

void Mutator::tamper(Proof& proof, const Material& material) {
  const std::size_t roll = chance_.below(100);
  if (proof.empty() || roll < 18) {
    proof.insert(chance_.percent(50) ? proof.end() : at(proof, chance_.below(proof.size())),
                 any_string(material));
  } else if (roll < 45) {
    rearrange(proof, chance_);
  } else if (roll < 65) {
    move_items(proof, material);
  } else {
    change_bytes(chance_.among(proof), material);
  }
}

// What happens around the call.

Action Mutator::what_follows(const Material& material) {
  if (!subject_.backend.builtin) {
    return {.kind = Action::Kind::Open,
            .arguments = {{.type = &string_auth_type(), .parts = {string_sample("next")}}}};
  }
  Sample items{.type = &string_list_type()};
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
    other = {.operation = &operation};
    for (const Type* type : operation.parameters) {
      const std::vector<Sample*> alike = of_type(*type, nodes);
      const bool whole = !alike.empty() && type->kind == Kind::Auth && chance_.percent(70);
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
    return node->is(Kind::Auth) && stage_.party(Side::Verifier).can_open(*node->type);
  });
  if (!openable.empty() && chance_.percent(subject_.backend.builtin ? 10 : 55)) {
    return {.kind = Action::Kind::Open, .arguments = {*chance_.among(openable)}};
  }
  const Action& action = chance_.among(trial.last().actions);
  return action.kind == Action::Kind::Call ? other_call(action, nodes, material) : action;
}

void Mutator::add_round(Trial& trial, const Material& material) {
  Round earlier = trial.last();
  if (chance_.percent(50)) earlier.actions = {neighbour(trial, material)};
  const std::size_t roll = chance_.below(100);
  if (subject_.has_prover() && roll < 65) {
    earlier.forged.reset();
    earlier.prover_alone = roll < 15;
  } else if (!material.proofs.empty()) {
    earlier.forged = chance_.among(material.proofs);
    if (chance_.percent(50)) tamper(*earlier.forged, material);
  }
  trial.rounds.insert(trial.rounds.end() - 1, std::move(earlier));
}

void Mutator::change_history(Trial& trial, const Material& material) {
  const std::size_t roll = chance_.below(100);
  if (roll < 45) {
    if (trial.rounds.size() == kMostRounds) trial.rounds.erase(trial.rounds.begin());
    add_round(trial, material);
  } else {
    Action added = roll < 55 && subject_.has_prover() ? what_follows(material) : neighbour(trial, material);
    auto& actions = trial.last().actions;
    // What is left of the stream can only be looked at last.
    std::erase_if(actions, [](const Action& action) { return action.kind == Action::Kind::Rest; });
    const bool last = added.kind == Action::Kind::Rest || chance_.percent(70);
    if (actions.size() < kMostActions)
      actions.insert(last ? actions.end() : actions.begin(), std::move(added));
  }
  if (subject_.has_prover()) trial.last().forged.reset();
  for (Action& action : trial.last().actions) {
    if (action.kind == Action::Kind::Call) action.shared = chance_.percent(60) ? action.arguments.size() : 0;
  }
}

}  // namespace authcheck::checker::refuter
