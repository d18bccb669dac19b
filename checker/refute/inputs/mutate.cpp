#include "checker/refute/inputs/mutate.h"

#include <algorithm>
#include <array>

#include "model/base/integer.h"

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;

constexpr std::size_t kLongestList = 300;

}  // namespace

std::vector<Sample*> of_type(const Type& type, const std::vector<Sample*>& nodes) {
  std::vector<Sample*> alike;
  std::ranges::copy_if(nodes, std::back_inserter(alike),
                       [&](const Sample* node) { return node->type == &type; });
  return alike;
}

Trial Mutator::fresh(std::size_t leaves) {
  const bool equivocates =
      subject_.equivocation != nullptr && generator_.can_call(*subject_.equivocation) && chance_.percent(10);
  const Operation& operation = equivocates ? *subject_.equivocation : *subject_.operation;
  Round round{{call(operation, generator_.arguments(operation, leaves))}};
  if (subject_.equivocates(round))
    round.actions[0].arguments[0] = generator_.with_digests(*operation.parameters[0]);
  if (!subject_.can_be_honest(round) && subject_.has(Side::Verifier)) round.forged = invented_proof(round);
  if (!round.forged && subject_.has_monad() && operation.monadic && chance_.percent(50))
    round.actions.push_back(what_follows({}));
  return {std::move(round)};
}

/// Drops, repeats, swaps or cuts the items of a list that is not empty.
void Mutator::rearrange(std::vector<Sample>& items) {
  const std::size_t i = chance_.percent(30) ? items.size() - 1 : chance_.below(items.size());
  const std::size_t j = chance_.below(items.size());
  switch (chance_.below(8)) {
    case 0:
    case 1: items.erase(at(items, i)); break;
    case 2: items.insert(at(items, i), Sample(items[i])); break;
    case 3: std::swap(items[i], items[j]); break;
    case 4: items.erase(at(items, i), items.end()); break;
    case 5: items.erase(items.begin(), at(items, i)); break;
    case 6: std::reverse(at(items, std::min(i, j)), at(items, std::max(i, j) + 1)); break;
    default: {
      const std::vector run(at(items, std::min(i, j)), at(items, std::max(i, j) + 1));
      items.insert(at(items, std::max(i, j) + 1), run.begin(), run.end());
    }
  }
}

void Mutator::change_arguments(Trial& trial, bool query_only, const Material& material) {
  Round& round = chance_.percent(75) ? trial.back() : chance_.among(trial);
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
  Action& action = chance_.among(trial.back().actions);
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
    rearrange(items);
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

}  // namespace authcheck::checker::refuter
