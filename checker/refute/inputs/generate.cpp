#include "checker/refute/inputs/generate.h"

#include <algorithm>
#include <array>
#include <bit>

#include "model/base/integer.h"

namespace authcheck::checker::refuter {
namespace {

constexpr std::size_t kLetters = 26;
constexpr std::size_t kLongestString = 70'000;

/// "a" to "z", then "za", "zb" and so on: each comes after the one before.
std::string ascending_word(std::size_t index) {
  return std::string(index / kLetters, 'z') + static_cast<char>('a' + index % kLetters);
}

}  // namespace

Generator::Generator(const Subject& subject, Constants constants, Chance& chance)
    : constants_(std::move(constants)), chance_(chance), scheme_(subject.scheme) {
  learn(string_auth_type());
  learn(string_list_type());
  learn(*subject.backend.proof);
  if (subject.scheme != nullptr)
    learn(*subject.types.make(Kind::Tuple, {subject.scheme->proof, subject.scheme->proof}));
  for (const Operation& operation : subject.component.operations) {
    for (const Type* parameter : operation.parameters) learn(*parameter);
    learn(*operation.result);
  }
  for (auto& [type, facts] : facts_) {
    const auto any = [&, self = type, &below = facts.below](const auto& test) {
      return test(self) || std::ranges::any_of(below, test);
    };
    facts.grows = any([&](const Type* t) { return t->kind == Kind::List || facts_.at(t).below.contains(t); });
    facts.authenticated = any([](const Type* t) { return t->kind == Kind::Auth; });
  }
  rank_types();
}

void Generator::learn(const Type& type) {
  const auto [entry, is_new] = facts_.try_emplace(&type, Facts{.rank = kNoValue});
  if (!is_new) return;
  for (const Type* below : types_below(type)) entry->second.below.insert(below);
  for (const Type* child : children(type)) learn(*child);
}

std::size_t Generator::rank(const std::vector<const Type*>& fields) const {
  std::size_t deepest = 0;
  for (const Type* field : fields) deepest = std::max(deepest, facts_.at(field).rank + 1);
  return std::min(deepest, kNoValue);
}

void Generator::rank_types() {
  for (bool changed = true; changed;) {
    changed = false;
    for (auto& [type, facts] : facts_) {
      std::size_t least = rank(type->parts);
      if (type->kind == Kind::List || type->kind == Kind::Option) least = 0;
      if (type->kind == Kind::Variant || type->kind == Kind::PolymorphicVariant) least = kNoValue;
      for (const auto& alternative : type->alternatives) least = std::min(least, rank(alternative.fields));
      changed = changed || least != facts.rank;
      facts.rank = least;
    }
  }
}

bool Generator::can_call(const Operation& operation) const {
  return rank(operation.parameters) < kNoValue && (scheme_ == nullptr || has_value(*scheme_->proof));
}

bool Generator::has_value(const Type& type) const { return facts_.at(&type).rank < kNoValue; }

void Generator::choose_style(std::size_t leaves) {
  constexpr std::array kShapes{Shape::Random,   Shape::Random,   Shape::Random,    Shape::LeftFull,
                               Shape::LeftFull, Shape::Balanced, Shape::LeftSpine, Shape::RightSpine};
  constexpr std::array kKeys{Keys::Ascending, Keys::Ascending, Keys::Ascending, Keys::Spaced,
                             Keys::Spaced,    Keys::Salted,    Keys::Few,       Keys::Sizes};
  // What a large tree can show is a depth that overflows something.
  shape_ =
      leaves > kUsualLeaves && chance_.percent(60) ? kShapes[6 + chance_.below(2)] : chance_.among(kShapes);
  keys_ = chance_.among(kKeys);
  made_keys_ = made_words_ = 0;
  // A tree of a fixed height is filled from the left, and tends to break as it becomes full.
  to_fill_.reset();
  if (leaves > 1 && chance_.percent(std::has_single_bit(leaves) ? 30 : 10)) {
    to_fill_ = chance_.percent(60) ? leaves - chance_.below(2) : chance_.below(leaves);
    shape_ = Shape::LeftFull;
  }
  filled_ = 0;
  leaves_ = leaves;
  depth_ = 0;
  known_.clear();
  structure_ = nullptr;
  spot_.reset();
}

void Generator::relabel(Sample& structure) {
  choose_style(1);
  keys_ = chance_.percent(50) ? Keys::Ascending : Keys::Spaced;
  each_node(structure, [&](Sample& node) {
    if (node.is(Kind::Int) || node.is(Kind::Char) || node.is(Kind::String)) node = make(*node.type, 1);
  });
}

std::vector<Sample> Generator::arguments(const Operation& operation, std::size_t leaves) {
  choose_style(leaves);
  std::vector<Sample> made(operation.parameters.size());
  // A later structure is often a part of the first, so any of them may come first.
  const bool backwards = chance_.percent(50);
  for (std::size_t n = 0; n < made.size(); ++n) {
    const std::size_t i = backwards ? made.size() - 1 - n : n;
    const Type& type = *operation.parameters[i];
    made[i].type = &type;
    if (!facts_.at(&type).authenticated) continue;
    made[i] = known_.empty() ? make(type, leaves) : make_query(type);
    each_node(made[i], [&](const Sample& node) { notice(node); });
  }
  ask(made, 100);
  return made;
}

Sample Generator::sample(const Type& type, std::size_t leaves, const std::vector<Sample*>& neighbours) {
  choose_style(leaves);
  made_keys_ = made_words_ = chance_.below(kLetters);
  for (const Sample* node : neighbours) notice(*node);
  if (facts_.at(&type).authenticated) return chance_.percent(80) ? make(type, leaves) : make_query(type);
  aim();
  return make_query(type);
}

Sample Generator::with_digests(const Type& type) {
  constexpr std::size_t kNarrowest = 16;
  constexpr std::size_t kLongestProof = 300;
  choose_style(1);
  keys_ = Keys::Digests;
  made_words_ = chance_.below(kLetters);
  const std::size_t named = odd_size(2 * kNarrowest * 4);
  width_ = named >= kNarrowest && named % 4 == 0 && chance_.percent(70) ? named : 2 * kNarrowest;
  const std::int64_t constant = chance_.among(constants_.integers);
  const bool is_length =
      constant > 0 && constant <= static_cast<std::int64_t>(kLongestProof) && chance_.percent(40);
  return make(type, is_length ? constant : 1 + chance_.small(6));
}

// Structures.

Sample Generator::make(const Type& type, std::size_t size) {
  Sample sample{.type = &type};
  switch (type.kind) {
    case Kind::Bool: sample.number = chance_.between(0, 1); break;
    case Kind::Char: sample.number = 'a' + key(1) % static_cast<std::int64_t>(kLetters); break;
    case Kind::Int: sample.number = key(size); break;
    case Kind::String: sample.bytes = word(); break;
    case Kind::List: fill_list(sample, size); break;
    case Kind::Option: {
      const Facts& content = facts_.at(type.parts[0]);
      const bool recurs = content.below.contains(&type);
      const bool present = (size > 1 && content.grows) || (!recurs && chance_.percent(70));
      if (present && content.rank < kNoValue) fill(sample, type.parts, recurs ? size - 1 : size);
      break;
    }
    case Kind::Variant:
    case Kind::PolymorphicVariant: {
      sample.number = static_cast<std::int64_t>(choose_alternative(type, size));
      const auto& fields = type.alternatives[sample.number].fields;
      // A node with one child has no leaves to share out, so it uses up one itself.
      fill(sample, fields, size > 1 && count_recursions(type, fields) == 1 ? size - 1 : size);
      break;
    }
    default: fill(sample, type.parts, size);
  }
  return sample;
}

std::size_t Generator::count_recursions(const Type& type, const std::vector<const Type*>& fields) const {
  std::size_t count = 0;
  for (const Type* field : fields) {
    if (field->kind == Kind::Tuple || field->kind == Kind::Record) {
      count += count_recursions(type, field->parts);
    } else if (facts_.at(field).below.contains(&type)) {
      ++count;
    }
  }
  return count;
}

std::size_t Generator::choose_alternative(const Type& type, std::size_t size) {
  std::vector<std::size_t> recursive;
  std::vector<std::size_t> growing;
  std::vector<std::size_t> final;
  std::size_t least = 0;
  for (std::size_t i = 0; i < type.alternatives.size(); ++i) {
    const auto& fields = type.alternatives[i].fields;
    if (rank(fields) == kNoValue) continue;
    if (rank(fields) == facts_.at(&type).rank) least = i;
    (count_recursions(type, fields) > 0 ? recursive : final).push_back(i);
    if (std::ranges::any_of(fields, [&](const Type* t) { return facts_.at(t).grows; })) growing.push_back(i);
  }
  if (size > 1 && !growing.empty()) return chance_.among(recursive.empty() ? growing : recursive);
  return final.empty() ? least : choose_leaf(type, final);
}

std::size_t Generator::choose_leaf(const Type& type, const std::vector<std::size_t>& leaves) {
  const auto [emptiest, fullest] =
      std::ranges::minmax(leaves, {}, [&](std::size_t i) { return type.alternatives[i].fields.size(); });
  if (!to_fill_ || type.alternatives[emptiest].fields.size() == type.alternatives[fullest].fields.size())
    return chance_.among(leaves);
  if (*to_fill_ == 0) return emptiest;
  --*to_fill_;
  return fullest;
}

std::size_t Generator::first_share(std::size_t size, std::size_t ways) {
  if (ways == 1) return size;
  if (size <= ways) return std::min<std::size_t>(size, 1);
  switch (shape_) {
    case Shape::LeftFull: return ways == 2 ? std::bit_floor(size - 1) : (size + ways - 1) / ways;
    case Shape::Balanced: return size / ways;
    case Shape::LeftSpine: return size - ways + 1;
    case Shape::RightSpine: return 1;
    case Shape::Random: break;
  }
  return 1 + chance_.below(size - ways + 1);
}

void Generator::fill(Sample& sample, const std::vector<const Type*>& fields, std::size_t size) {
  // Where some fields hold subtrees, those get all the leaves.
  const auto subtree = [&](const Type* t) { return facts_.at(t).grows && facts_.at(t).authenticated; };
  const bool has_subtrees = std::ranges::any_of(fields, subtree);
  const auto takes = [&](const Type* t) { return has_subtrees ? subtree(t) : facts_.at(t).grows; };
  auto ways = static_cast<std::size_t>(std::ranges::count_if(fields, takes));
  std::size_t left = size;
  for (const Type* field : fields) {
    std::size_t share = facts_.at(field).grows ? 1 : size;
    if (takes(field)) {
      share = first_share(left, ways--);
      left -= share;
    }
    sample.parts.push_back(make(*field, std::max<std::size_t>(share, 1)));
  }
}

void Generator::fill_list(Sample& sample, std::size_t size) {
  const Type* item = sample.type->parts[0];
  const Facts& facts = facts_.at(item);
  if (facts.rank == kNoValue) return;
  const bool recurs = facts.below.contains(sample.type);
  if (size <= 1 && (recurs || chance_.percent(30))) return;
  const std::size_t length = facts.grows ? 1 + chance_.below(std::min(size, kWidestNode)) : size;
  fill(sample, std::vector(length, item), recurs && length == 1 ? size - 1 : size);
}

std::int64_t Generator::key(std::size_t size) {
  const auto index = static_cast<std::int64_t>(made_keys_++);
  switch (keys_) {
    case Keys::Ascending: return index;
    case Keys::Spaced: return 2 * index + 1;
    case Keys::Digests:
    case Keys::Salted: return chance_.between(0, 2 * static_cast<std::int64_t>(leaves_) + 1);
    case Keys::Few: return chance_.between(0, 1);
    case Keys::Sizes: break;
  }
  return static_cast<std::int64_t>(size);
}

std::string Generator::word() {
  if (keys_ == Keys::Few) return ascending_word(chance_.below(2));
  const std::string word = ascending_word(keys_ == Keys::Spaced ? 2 * made_words_++ + 1 : made_words_++);
  if (keys_ == Keys::Digests) return std::string(width_, word.back());
  return keys_ == Keys::Salted ? word + std::to_string(chance_.below(100'000)) : word;
}

std::int64_t Generator::odd_integer() {
  constexpr std::array<std::int64_t, 12> kEdges{-1,  -2,  9,     10,    127,           128,
                                                255, 256, 65535, 65536, integer::kMax, integer::kMin};
  const std::size_t roll = chance_.below(100);
  if (roll < 35) return chance_.among(kEdges);
  if (roll < 80) return integer::add(chance_.among(constants_.integers), chance_.between(-1, 1));
  if (roll < 88) return chance_.between(61, 65);
  return integer::add(integer::shift_left(1, chance_.between(1, 62)), chance_.between(-1, 1));
}

std::size_t Generator::odd_size(std::size_t limit) {
  constexpr std::array<std::int64_t, 12> kEdges{0, 10, 31, 32, 33, 63, 64, 65, 100, 128, 256, 65536};
  std::int64_t size = chance_.percent(50) ? chance_.among(kEdges) : chance_.among(constants_.integers);
  // It may be a height.
  if (size > 2 && size <= 16 && chance_.percent(30)) size = std::int64_t{1} << size;
  const std::int64_t near = chance_.percent(50) ? size : integer::add(size, chance_.between(-2, 2));
  return near < 0 || static_cast<std::size_t>(near) > limit ? chance_.below(8)
                                                            : static_cast<std::size_t>(near);
}

std::string Generator::odd_string() {
  constexpr std::array kBytes{'a', '\0', '\xff', '0'};
  const std::size_t roll = chance_.below(100);
  if (roll < 12) return "";
  if (roll < 42) return chance_.among(constants_.strings);
  if (roll < 52) return chance_.among(constants_.strings) + ascending_word(chance_.below(kLetters));
  if (roll < 58) return "a" + chance_.among(constants_.strings) + "b";
  if (roll < 66) return std::to_string(chance_.percent(60) ? chance_.between(0, 4) : odd_integer());
  if (roll < 74) return ascending_word(chance_.below(kLetters));
  if (roll < 78) return {static_cast<char>(chance_.below(256))};
  const std::size_t size = odd_size(chance_.percent(10) ? kLongestString : 1100);
  std::string run(size, kBytes[chance_.small(kBytes.size())]);
  return run;
}

}  // namespace authcheck::checker::refuter
