#include "checker/refute/component/trial.h"

#include <algorithm>
#include <bit>

namespace authcheck::checker::refuter {
namespace {

constexpr std::size_t kRoundWeight = 2000;
constexpr std::size_t kActionWeight = 1000;
constexpr std::size_t kNodeWeight = 100;
constexpr std::size_t kItemWeight = 20;

/// A single letter is the lightest, since the empty string reads like a special case.
std::size_t text_weight(const std::string& text) {
  const auto odd = std::ranges::count_if(text, [](char byte) { return byte < 'a' || byte > 'z'; });
  return text.empty() ? 2 : text.size() + 2 * static_cast<std::size_t>(odd);
}

std::size_t node_weight(const Sample& node) {
  if (node.is(Type::Kind::String)) return kNodeWeight + text_weight(node.bytes);
  if (node.is(Type::Kind::Char)) return kNodeWeight + text_weight({static_cast<char>(node.number)});
  const auto magnitude = static_cast<std::uint64_t>(std::abs(node.number));
  return kNodeWeight + std::min<std::size_t>(magnitude, 16) + std::bit_width(magnitude) +
         (node.number < 0 ? 1 : 0);
}

}  // namespace

const Type& Action::result() const {
  if (kind == Kind::Call) return *operation->result;
  return kind == Kind::Open ? *arguments[0].type->parts[0] : *arguments[0].type;
}

std::size_t shared_arguments(const Action& action, const Action* last) {
  if (last == nullptr || last->operation != action.operation) return 0;
  std::size_t count = 0;
  while (count < action.shared && action.arguments[count] == last->arguments[count]) ++count;
  return count;
}

std::vector<Sample*> all_nodes(Trial& trial) {
  std::vector<Sample*> nodes;
  each_argument(
      trial, [&](Sample& argument) { each_node(argument, [&](Sample& node) { nodes.push_back(&node); }); });
  return nodes;
}

std::size_t weight(const Trial& trial) {
  std::size_t total = 0;
  for (const Round& round : trial.rounds) {
    total += kRoundWeight + (round.prover_alone ? 0 : 1);
    for (const Action& action : round.actions) total += kActionWeight + action.shared;
    if (!round.forged) continue;
    total += kItemWeight;
    for (const std::string& item : *round.forged) total += kItemWeight + item.size() / 4;
  }
  each_argument(trial, [&](const Sample& argument) {
    each_node(argument, [&](const Sample& node) { total += node_weight(node); });
  });
  return total;
}

bool calls(const Trial& trial, const Operation& operation) {
  return std::ranges::any_of(trial.rounds, [&](const Round& round) {
    return std::ranges::find(round.actions, &operation, &Action::operation) != round.actions.end();
  });
}

}  // namespace authcheck::checker::refuter
