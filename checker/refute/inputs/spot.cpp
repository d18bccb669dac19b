#include "checker/refute/inputs/spot.h"

#include <algorithm>
#include <unordered_map>

#include "model/base/integer.h"

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;

void take_apart(const Sample& node, std::vector<const Sample*>& children,
                std::vector<const Sample*>& content) {
  for (const Sample& part : node.parts) {
    (part.is(Kind::Auth) ? children : content).push_back(&part);
    if (!part.is(Kind::Auth)) take_apart(part, children, content);
  }
}

/// Adds the text that stands before `child` in `node`, but for that in other items of a list.
bool spell_way(const Sample& node, const Sample* child, std::string& way) {
  for (const Sample& part : node.parts) {
    const std::size_t size = way.size();
    way += part.is(Kind::Char) ? std::string{static_cast<char>(part.number)} : part.bytes;
    if (&part == child || (!part.is(Kind::Auth) && spell_way(part, child, way))) return true;
    if (node.is(Kind::List)) way.resize(size);
  }
  return false;
}

using Counts = std::unordered_map<const Sample*, std::size_t>;

/// As `count_leaves`, and notes the count of each `auth` on the way.
std::size_t note_leaves(const Sample& sample, Counts& counts) {
  std::size_t below = 0;
  for (const Sample& part : sample.parts) below += note_leaves(part, counts);
  return sample.is(Kind::Auth) ? counts[&sample] = std::max<std::size_t>(below, 1) : below;
}

/// How many values a type has, if it can stand for a turn.
std::size_t count_turns(const Type& type) {
  if (type.kind == Kind::Bool) return 2;
  if (type.kind == Kind::Int) return 256;
  const auto is_constant = [](const auto& alternative) { return alternative.fields.empty(); };
  return std::ranges::all_of(type.alternatives, is_constant) ? type.alternatives.size() : 0;
}

std::int64_t as_bits(const std::vector<std::size_t>& route, std::int64_t start) {
  for (const std::size_t turn : route) start = integer::add(integer::multiply(start, 2), turn > 0 ? 1 : 0);
  return start;
}

std::int64_t number_of(const Spot& spot, Chance& chance) {
  // An item of a list has no other number than its position.
  switch (chance.below(spot.route.size() > 1 ? 7 : 30)) {
    case 0: return static_cast<std::int64_t>(spot.route.size());
    case 1: return as_bits(spot.route, 0);
    case 2: return as_bits(spot.route, 1);
    case 3: return as_bits({spot.route.rbegin(), spot.route.rend()}, 0);
    default: return static_cast<std::int64_t>(spot.index);
  }
}

}  // namespace

Spot choose_spot(const Sample& structure, bool deepest, Chance& chance) {
  Spot spot;
  Counts counts;
  note_leaves(structure, counts);

  const bool stops_early = chance.percent(10);
  for (const Sample* node = &structure;;) {
    std::vector<const Sample*> children;
    spot.content.clear();
    take_apart(*node, children, spot.content);
    if (children.empty() || (stops_early && chance.percent(40))) return spot;
    std::vector<std::size_t> leaves;
    for (const Sample* child : children) leaves.push_back(counts[child]);
    // Each leaf is as likely as any other.
    std::size_t turn = 0;
    for (std::size_t leaf = chance.below(counts[node]); leaf >= leaves[turn]; ++turn) leaf -= leaves[turn];
    if (const auto largest = std::ranges::max_element(leaves); deepest && *largest > leaves[turn]) {
      turn = static_cast<std::size_t>(largest - leaves.begin());
    }
    for (std::size_t i = 0; i < turn; ++i) spot.index += leaves[i];
    if (children.size() > 1 || children[0]->type == node->type) spot.route.push_back(turn);
    spell_way(*node, children[turn], spot.way);
    node = children[turn];
  }
}

std::optional<Sample> name_spot(const Spot& spot, const Type& type, Chance& chance) {
  std::vector<const Sample*> keys;
  std::ranges::copy_if(spot.content, std::back_inserter(keys),
                       [&](const Sample* held) { return held->type == &type; });
  if (type.kind == Kind::String && !spot.way.empty() && chance.percent(25))
    return Sample{.type = &type,
                  .bytes = spot.way + (keys.empty() || chance.percent(30) ? "" : keys[0]->bytes)};
  if (!keys.empty() && (type.kind != Kind::Int || chance.percent(70))) return *chance.among(keys);
  if (type.kind == Kind::Int) return Sample{.type = &type, .number = number_of(spot, chance)};
  const std::size_t turns = type.kind == Kind::List ? count_turns(*type.parts[0]) : 0;
  if (turns == 0) return std::nullopt;

  // The interface does not say which value means left, or at which end a path starts.
  const bool mirrored = turns == 2 && chance.percent(type.parts[0]->kind == Kind::Bool ? 40 : 15);
  Sample path{.type = &type};
  for (const std::size_t turn : spot.route) {
    path.parts.push_back(
        {.type = type.parts[0], .number = static_cast<std::int64_t>((mirrored ? turn + 1 : turn) % turns)});
  }
  if (chance.percent(10)) std::ranges::reverse(path.parts);
  return path;
}

}  // namespace authcheck::checker::refuter
