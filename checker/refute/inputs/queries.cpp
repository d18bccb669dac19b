// Queries: values that name something in the structure, or just miss it.

#include <algorithm>

#include "checker/refute/inputs/generate.h"

namespace authcheck::checker::refuter {

void Generator::notice(const Sample& node) {
  known_.push_back(&node);
  if (structure_ != nullptr || !node.is(Kind::Auth)) return;
  structure_ = &node;
  leaves_ = std::max(leaves_, count_leaves(node));
  depth_ = height(node) - 1;
  each_node(node, [&](const Sample& part) {
    if (part.is(Kind::Auth) && !part.parts[0].parts.empty() &&
        !facts_.at(part.parts[0].parts[0].type).authenticated)
      ++filled_;
  });
}

void Generator::aim() {
  spot_.reset();
  if (structure_ != nullptr && chance_.percent(75))
    spot_ = choose_spot(*structure_, chance_.percent(leaves_ > kUsualLeaves ? 70 : 20), chance_);
}

/// Two keys or paths are often meant to be neighbours.
void Generator::aim_again() {
  const std::optional<Spot> before = spot_;
  aim();
  if (!before || chance_.percent(50)) return;
  for (std::size_t i = 0; i < kUsualLeaves && !(spot_ && spot_->index == before->index + 1); ++i) aim();
}

void Generator::ask_again(std::vector<Sample>& arguments) {
  choose_style(1);
  for (const Sample& argument : arguments) {
    if (facts_.at(argument.type).authenticated)
      each_node(argument, [&](const Sample& node) { notice(node); });
  }
  ask(arguments, chance_.percent(50) ? 100 : 50);
}

/// At times, two integers are the number of a leaf and the count of all, and the rest are about that leaf.
/// Drawn one by one, they would seldom fit together.
bool Generator::ask_by_position(std::vector<Sample>& arguments) {
  std::vector<Sample*> integers;
  for (Sample& argument : arguments) {
    if (argument.is(Kind::Int)) integers.push_back(&argument);
  }
  if (!spot_ || integers.size() != 2 || !chance_.percent(30)) return false;
  const auto index = static_cast<std::int64_t>(spot_->index);
  for (Sample& argument : arguments) {
    if (!facts_.at(argument.type).authenticated) argument = make_query(*argument.type);
  }
  if (chance_.percent(30)) std::ranges::reverse(integers);
  integers[0]->number = index;
  integers[1]->number = static_cast<std::int64_t>(leaves_);
  return true;
}

/// Draws each plain argument with this likelihood. Most often they are all about one spot.
void Generator::ask(std::vector<Sample>& arguments, std::size_t likelihood) {
  aim();
  if (ask_by_position(arguments)) return;
  const Type* previous = nullptr;
  const bool several = std::ranges::count_if(arguments, [](const Sample& a) { return a.is(Kind::Auth); }) > 1;
  for (auto at = arguments.begin(); at != arguments.end(); ++at) {
    Sample& argument = *at;
    if (facts_.at(argument.type).authenticated) continue;
    if (several) {
      // A size tends to stand beside the structure that it measures.
      const auto beside = at + 1 != arguments.end() && at[1].is(Kind::Auth) && chance_.percent(70)
                              ? at + 1
                              : at - (at == arguments.begin() ? 0 : 1);
      if (beside->is(Kind::Auth)) leaves_ = count_leaves(*beside);
    }
    if (argument.type == previous && chance_.percent(70)) aim_again();
    if (chance_.percent(likelihood)) argument = make_query(*argument.type);
    each_node(argument, [&](const Sample& node) { notice(node); });
    previous = argument.type;
  }
}

std::int64_t Generator::query_integer() {
  const auto leaves = static_cast<std::int64_t>(leaves_);
  const auto depth = static_cast<std::int64_t>(depth_);
  const std::size_t roll = chance_.below(100);
  if (filled_ > 0 && filled_ < leaves_ && chance_.percent(25)) return static_cast<std::int64_t>(filled_);
  if (roll < 30) return chance_.between(0, leaves - 1);
  if (roll < 68) return leaves;
  if (roll < 75) return depth;
  if (roll < 92) return chance_.between(-1, 2 * leaves + 1);
  return odd_integer();
}

/// `aptness` is how likely an integer is to name the spot. One that stands beside a key in a tuple most often
/// does.
Sample Generator::make_query(const Type& type, std::size_t aptness) {
  if (spot_ && chance_.percent(type.kind == Kind::Int ? aptness : 90)) {
    if (auto name = name_spot(*spot_, type, chance_)) return std::move(*name);
  }
  std::vector<const Sample*> alike;
  std::ranges::copy_if(known_, std::back_inserter(alike),
                       [&](const Sample* node) { return node->type == &type; });
  const bool is_key = type.kind == Kind::String || type.kind == Kind::Char;
  // The first few lie on the left edge: a log as it was before.
  if (type.kind == Kind::Auth && !alike.empty() && chance_.percent(35))
    return *alike[chance_.small(alike.size())];
  if (!alike.empty() && chance_.percent(is_key ? 75 : 40)) return *chance_.among(alike);
  if (facts_.at(&type).authenticated) {
    if (chance_.percent(50)) made_keys_ = made_words_ = 0;
    return make(type, 1 + chance_.below(leaves_));
  }
  Sample sample{.type = &type};
  if (type.kind == Kind::Int) {
    sample.number = query_integer();
  } else if (facts_.at(&type).below.contains(&type) || rank(type.parts) == kNoValue) {
    return make(type, 1 + chance_.small(leaves_ + 1));
  } else if (type.kind == Kind::List) {
    fill_query_list(sample);
  } else if (!type.parts.empty()) {
    if (type.kind == Kind::Option && chance_.percent(30)) return sample;
    for (const Type* part : type.parts) sample.parts.push_back(make_query(*part, 80));
  } else if (!type.alternatives.empty()) {
    sample = make(type, 1);
    for (Sample& part : sample.parts) part = make_query(*part.type, 80);
  } else {
    return make(type, 1);
  }
  return sample;
}

void Generator::fill_query_list(Sample& sample) {
  // Equal steps follow a spine to its foot.
  const bool straight = chance_.percent(shape_ >= Shape::LeftSpine ? 70 : 10);
  const std::size_t length = spot_                 ? 1 + chance_.small(leaves_ + 1)
                             : chance_.percent(40) ? depth_
                                                   : chance_.below(depth_ + 3);
  while (sample.parts.size() < length) {
    const bool repeat = straight && !sample.parts.empty() && sample.parts.size() + 1 < length;
    if ((!sample.type->parts[0]->parts.empty() || sample.type->parts[0]->kind == Kind::String) &&
        sample.parts.size() < kWidestNode)
      aim();
    sample.parts.push_back(repeat ? sample.parts[0] : make_query(*sample.type->parts[0]));
  }
}

}  // namespace authcheck::checker::refuter
