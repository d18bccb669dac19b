#include "checker/refute/judge/trial.h"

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

std::size_t number_weight(std::int64_t number) {
  const auto magnitude = static_cast<std::uint64_t>(std::abs(number));
  return std::min<std::size_t>(magnitude, 16) + std::bit_width(magnitude) + (number < 0 ? 1 : 0);
}

std::size_t node_weight(const Sample& node) {
  if (node.is(Type::Kind::String)) return kNodeWeight + text_weight(node.bytes);
  if (node.is(Type::Kind::Char)) return kNodeWeight + text_weight({static_cast<char>(node.number)});
  return kNodeWeight + number_weight(node.number);
}

std::size_t action_weight(const Action& action) {
  std::size_t total = kActionWeight + static_cast<std::size_t>(action.kind) + (action.early ? 1 : 0) +
                      action.number * (action.is(Action::Kind::Sweep) ? kNodeWeight : 1) +
                      action.descent.size() * kItemWeight;
  for (const Sample& argument : action.arguments)
    each_node(argument, [&](const Sample& node) { total += node_weight(node); });
  return total;
}

void add_inner_auths(const Sample& value, std::vector<const Sample*>& found) {
  if (value.is(Type::Kind::Auth)) return found.push_back(&value);
  for (const Sample& part : value.parts) add_inner_auths(part, found);
}

}  // namespace

Action open(Sample value) {
  Action action{.kind = Action::Kind::Open};
  action.arguments.push_back(std::move(value));
  return action;
}

Action call(const Operation& operation, std::vector<Sample> arguments) {
  return {.kind = Action::Kind::Call, .operation = &operation, .arguments = std::move(arguments)};
}

Action sequence(std::vector<Action> parts) {
  if (parts.size() == 1) return std::move(parts[0]);
  return {.kind = Action::Kind::Sequence, .parts = std::move(parts)};
}

std::vector<const Sample*> inner_auths(const Sample& value) {
  std::vector<const Sample*> found;
  add_inner_auths(value, found);
  return found;
}

std::vector<const Sample*> opened(const Action& open) {
  std::vector<const Sample*> contents{&open.value()};
  for (const std::size_t step : open.descent) {
    const std::vector<const Sample*> inner = inner_auths(*contents.back());
    if (step >= inner.size()) break;
    contents.push_back(inner[step]->parts.data());
  }
  return contents;
}

std::size_t shared_arguments(const Action& action, const Action* last) {
  if (last == nullptr || last->operation != action.operation) return 0;
  std::size_t count = 0;
  while (count < action.number && action.arguments[count] == last->arguments[count]) ++count;
  return count;
}

std::vector<Sample*> all_nodes(Trial& trial) {
  std::vector<Sample*> nodes;
  each_argument(trial, [&](Sample& argument) { add_nodes(argument, nodes); });
  return nodes;
}

std::vector<Sample*> forged_nodes(Trial& trial) {
  std::vector<Sample*> nodes;
  for (Round& round : trial) {
    if (round.forged) add_nodes(*round.forged, nodes);
  }
  return nodes;
}

std::size_t builder_of(const Trial& trial, std::size_t index) {
  // The sides may build it in different runs, so a client with effects would not start them in one state.
  bool is_pure = true;
  each_action(trial[index], [&](const Action& action) {
    is_pure = is_pure && !action.is(Action::Kind::Count) && !action.is(Action::Kind::Raise);
  });
  while (is_pure && index > 0 && trial[index].again && trial[index].actions == trial[index - 1].actions)
    --index;
  return index;
}

std::vector<const Sample*> early_values(const Trial& trial) {
  std::vector<const Sample*> values;
  each_action(trial, [&](const Action& action) {
    const auto is_same = [&](const Sample* value) { return *value == action.value(); };
    if (action.early && std::ranges::none_of(values, is_same)) values.push_back(&action.value());
  });
  return values;
}

Trial honest_twin(Trial trial) {
  for (Round& round : trial) round.forged.reset();
  each_action(trial, [](Action& action) {
    if (action.is(Action::Kind::Raise)) action = {};
  });
  return trial;
}

std::size_t weight(const Trial& trial) {
  std::size_t total = 0;
  for (const Round& round : trial) {
    total += kRoundWeight + (round.prover_alone ? 0 : 1) + (round.again ? 1 : 0);
    if (!round.forged) continue;
    each_node(*round.forged, [&](const Sample& node) {
      total += kItemWeight + (node.bytes.size() + 3) / 4 + number_weight(node.number);
    });
  }
  each_action(trial, [&](const Action& action) { total += action_weight(action); });
  return total;
}

}  // namespace authcheck::checker::refuter
