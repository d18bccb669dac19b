#include "checker/refute/inputs/invent.h"

#include <algorithm>
#include <array>

#include "model/base/integer.h"

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;

constexpr std::size_t kLongestSweep = 1100;
constexpr std::size_t kMostItems = 300;
constexpr std::size_t kLongestText = 70'000;
/// How many bytes an encoding may plausibly put around a string.
constexpr std::int64_t kFraming = 8;

Action& any_part(Action& client, Chance& chance) {
  std::vector<Action*> parts;
  each_action(client, [&](Action& part) { parts.push_back(&part); });
  return *chance.among(parts);
}

}  // namespace

Inventor::Inventor(Stage& stage, Chance& chance)
    : kit_(stage.subject().backend.kits.verifier),
      types_(stage.subject().types),
      stage_(stage),
      chance_(chance),
      oddities_(stage.subject(), mine_constants(stage.code()), chance),
      mutator_(stage, oddities_, chance) {}

// The catalogue.

std::vector<Sample> Inventor::atoms() {
  std::vector<Sample> values;
  for (const std::int64_t number : {0, 1, 7, -1, 10, 12}) {
    values.push_back(types_.integer(number));
    values.push_back(types_.string(std::to_string(number)));
  }
  for (const char* text : {"", "a", "b", "ab"}) values.push_back(types_.string(text));
  if (offers("unit")) values.push_back({.type = types_.make(Kind::Unit)});
  for (const std::int64_t truth : {0, 1}) {
    if (offers("bool")) values.push_back({.type = types_.make(Kind::Bool), .number = truth});
  }
  return values;
}

void Inventor::add_containers(const Sample& a, const Sample& b, std::vector<Sample>& values) {
  values.insert(values.end(), {types_.pair(a, b), types_.sum(0, a, b.type), types_.sum(1, b, a.type)});
  if (offers("triple") && kit_.arities.at("triple") == 3)
    values.push_back({.type = types_.make(Kind::Tuple, {a.type, b.type, b.type}), .parts = {a, b, b}});
  if (a.type != b.type) return;
  if (offers("option")) {
    const Type* option = types_.make(Kind::Option, {a.type});
    values.insert(values.end(), {{.type = option}, {.type = option, .parts = {a}}});
  }
  if (offers("list")) {
    const Type* list = types_.make(Kind::List, {a.type});
    values.insert(values.end(),
                  {{.type = list}, {.type = list, .parts = {a}}, {.type = list, .parts = {a, b}}});
  }
}

std::vector<Sample> Inventor::catalogue() {
  std::vector<Sample> values = atoms();
  const Sample one = types_.integer(1);
  const Sample empty = types_.string("");
  const std::vector<Sample> small{one, types_.integer(11), empty, types_.string("a"), types_.auth(one)};
  values.push_back(small.back());
  std::vector<Sample> containers;
  for (const Sample& a : small) {
    for (const Sample& b : small) add_containers(a, b, containers);
  }
  std::vector<Sample> nested;
  add_containers(one, one, nested);
  for (const Sample& inner : nested) {
    add_containers(inner, inner, containers);
    add_containers(inner, one, containers);
    add_containers(one, inner, containers);
  }

  std::vector<std::int64_t> numbers{integer::kMin,         integer::kMax,        -10, 128, 256, 65536,
                                    std::int64_t{1} << 31, std::int64_t{1} << 32};
  std::vector<std::string> texts{std::string(1, '\0'), "\xff", " a ", "A", "\n"};
  for (const std::size_t length : {9, 10, 32, 100, 128, 256, 1000, 65536}) texts.emplace_back(length, 'a');
  std::ranges::copy(oddities_.constants().integers, std::back_inserter(numbers));
  std::ranges::copy(oddities_.constants().strings, std::back_inserter(texts));
  // Where a length wraps, the reader starts again inside the string, and finds a tag there.
  for (const std::string& tag : constants().strings) {
    for (const std::size_t length : {256, 65536}) {
      if (tag.size() == 1)
        containers.push_back(types_.pair(types_.string(std::string(length, tag[0])), empty));
    }
  }
  for (const std::int64_t number : numbers) containers.push_back(types_.integer(number));
  for (const std::string& text : texts) {
    const Sample odd = types_.string(text);
    containers.insert(containers.end(), {odd, types_.pair(odd, empty), types_.pair(empty, odd)});
  }
  for (Sample& value : containers) {
    if (std::ranges::find(values, value) == values.end()) values.push_back(std::move(value));
  }
  return values;
}

// Values.

const Type* Inventor::type(std::size_t depth) {
  if (depth == 0 || chance_.percent(35)) {
    if (offers("unit") && chance_.percent(10)) return types_.make(Kind::Unit);
    if (offers("bool") && chance_.percent(10)) return types_.make(Kind::Bool);
    return types_.make(chance_.percent(50) ? Kind::Int : Kind::String);
  }
  const Type* first = type(depth - 1);
  if (offers("option") && chance_.percent(20)) return types_.make(Kind::Option, {first});
  if (offers("list") && chance_.percent(25)) return types_.make(Kind::List, {first});
  if (chance_.percent(30)) return types_.make(Kind::Auth, {first});
  return types_.make(chance_.percent(55) ? Kind::Tuple : Kind::PolymorphicVariant, {first, type(depth - 1)});
}

/// A size that the code suggests, or one that reaches it once some framing is added.
std::size_t Inventor::size(std::size_t limit) {
  const std::size_t odd = oddities_.odd_size(limit);
  return chance_.percent(50) ? odd : odd - std::min(odd, chance_.below(kFraming));
}

std::string Inventor::text() {
  const std::size_t roll = chance_.below(100);
  if (roll < 40) return {static_cast<char>('a' + chance_.small(4))};
  if (roll < 48) return std::string(size(chance_.percent(5) ? kLongestText : kLongestSweep), 'a');
  if (roll < 56) return oddities_.odd_string() + oddities_.odd_string();
  if (roll < 88 || cast_.empty()) return oddities_.odd_string();
  // The encoding or the digest of another value of the trial, as data.
  const Sample& other = chance_.among(cast_);
  if (roll < 91) return stage_.fingerprint(other);
  const std::vector<Sample> items = stage_.honest_proof(open(other)).parts;
  return items.empty() ? "" : items[0].bytes.substr(chance_.small(items[0].bytes.size()));
}

Sample Inventor::value(const Type& type) {
  if (!cast_.empty() && chance_.percent(25)) {
    const Sample& other = chance_.among(cast_);
    if (other.type == &type) return other;
  }
  Sample sample{.type = &type};
  std::size_t parts = type.parts.size();
  switch (type.kind) {
    case Kind::Bool: sample.number = chance_.between(0, 1); break;
    case Kind::Int:
      sample.number = chance_.percent(60) ? chance_.between(0, 12) : oddities_.odd_integer();
      break;
    case Kind::String: sample.bytes = text(); break;
    case Kind::Option: parts = chance_.below(2); break;
    case Kind::List: {
      const Type& item = *type.parts[0];
      const bool is_flat = item.parts.empty() && item.alternatives.empty();
      parts = is_flat && chance_.percent(5) ? size(kMostItems) : chance_.below(4);
      break;
    }
    case Kind::PolymorphicVariant:
      sample.number = chance_.between(0, 1);
      parts = 1;
      break;
    default: break;
  }
  for (std::size_t i = 0; i < parts; ++i) {
    sample.parts.push_back(i > 3 ? sample.parts[0] : value(part_type(sample, i)));
  }
  return sample;
}

// Clients.

Action Inventor::step() {
  const std::size_t roll = chance_.below(1000);
  if (roll < 40) return {};
  if (roll < 120) return {.kind = Action::Kind::Count};
  if (roll < 160) return {.kind = Action::Kind::Raise, .number = chance_.below(kExceptions.size())};
  if (roll < 168)
    return {.kind = Action::Kind::Sweep, .number = oddities_.odd_size(kLongestSweep) + chance_.below(3)};
  if (cast_.empty() || chance_.percent(cast_.size() < 3 ? 45 : 15)) {
    const Type* kind =
        !cast_.empty() && chance_.percent(40) ? cast_.back().type : type(chance_.small(5) + chance_.below(2));
    cast_.push_back(value(*kind));
  }
  Action client = open(chance_.among(cast_));
  if (roll < 210) {
    client.kind = Action::Kind::Reopen;
    return client;
  }
  client.early = chance_.percent(30);
  while (chance_.percent(75)) {
    const std::vector<const Sample*> inner = inner_auths(*opened(client).back());
    if (inner.empty()) break;
    client.descent.push_back(chance_.below(inner.size()));
    if (chance_.percent(30)) cast_.push_back(*opened(client).back());
  }
  return client;
}

Action Inventor::client(std::size_t depth) {
  if (depth == 0 || chance_.percent(15)) return step();
  const std::size_t roll = chance_.below(100);
  if (roll < 20)
    return {.kind = roll < 15 ? Action::Kind::Twice : Action::Kind::Unused, .parts = {client(depth - 1)}};
  Action whole{.kind = roll < 35 ? Action::Kind::Prepared : Action::Kind::Sequence};
  for (std::size_t i = 2 + chance_.small(4) + chance_.small(3); i > 0; --i) {
    whole.parts.push_back(chance_.percent(25) ? client(depth - 1) : step());
  }
  return whole;
}

Round Inventor::round() {
  Round round{.actions = {client(chance_.below(3))}};
  if (chance_.percent(45)) round.forged = tamper(round.actions[0], stage_.honest_proof(round.actions[0]));
  return round;
}

Trial Inventor::trial() {
  cast_.clear();
  Trial trial{round()};
  return chance_.percent(40) ? vary(std::move(trial)) : trial;
}

Trial Inventor::vary(Trial trial) {
  cast_.clear();
  each_argument(trial, [&](const Sample& value) { cast_.push_back(value); });
  do {
    Round& chosen = chance_.percent(60) ? trial.back() : chance_.among(trial);
    const std::size_t roll = chance_.below(100);
    if (roll < 40 && trial.size() < 4) {
      Round next = roll < 25 ? chosen : round();
      next.again = chance_.percent(30);
      if (chance_.percent(30)) next.forged.reset();
      trial.insert(chance_.percent(70) ? trial.end() : trial.begin(), std::move(next));
    } else if (roll < 50) {
      chosen.forged.reset();
      chosen.prover_alone = chance_.percent(70);
    } else if (roll < 80) {
      const bool goes_on = chosen.forged && chance_.percent(70);
      chosen.forged =
          tamper(chosen.actions[0], goes_on ? *chosen.forged : stage_.honest_proof(chosen.actions[0]));
    } else {
      Action& part = any_part(chosen.actions[0], chance_);
      part = chance_.percent(50) ? step() : sequence({part, step()});
    }
  } while (chance_.percent(40));
  for (Round& round : trial)
    round.prover_alone = round.prover_alone && !round.forged && &round != &trial.back();
  return trial;
}

// Proofs.

/// The honest proof of the same client over one other value.
Sample Inventor::proof_of_neighbour(Action client) {
  Action& part = any_part(client, chance_);
  if (part.opens()) {
    Sample& node = *chance_.among(nodes_of(part.arguments[0]));
    node = value(*node.type);
  } else {
    part = step();
  }
  return stage_.honest_proof(client);
}

Sample Inventor::tamper(const Action& client, Sample proof) {
  const std::size_t roll = chance_.below(100);
  if (roll < 3) return proof;
  if (roll < 25 || (proof.parts.empty() && proof.bytes.empty())) return proof_of_neighbour(client);
  Material material;
  if (roll < 40) material.proofs = {proof_of_neighbour(client)};
  mutator_.tamper(roll < 60 || proof.parts.empty() ? proof : chance_.among(proof.parts), material);
  return proof;
}

}  // namespace authcheck::checker::refuter
