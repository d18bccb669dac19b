// Makes arguments: trees of a given size in the shapes that real structures have, and queries that fit them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "checker/refute/chance.h"
#include "checker/refute/constants.h"
#include "checker/refute/inputs/spot.h"
#include "checker/refute/judge/subject.h"

namespace authcheck::checker::refuter {

class Generator {
 public:
  Generator(const Subject& subject, Constants constants, Chance& chance);

  /// Whether each parameter, and the proof, has a finite value.
  [[nodiscard]] bool can_call(const Operation& operation) const;
  [[nodiscard]] bool has_value(const Type& type) const;

  /// Arguments whose authenticated structure has about this many leaves.
  std::vector<Sample> arguments(const Operation& operation, std::size_t leaves);

  /// Another query on the same structures.
  void ask_again(std::vector<Sample>& arguments);

  /// A value that is to stand among `neighbours`, whose keys and subtrees it may repeat.
  Sample sample(const Type& type, std::size_t leaves, const std::vector<Sample*>& neighbours);

  /// A value whose strings have the width of a digest, and whose lists may have a length that the code names.
  Sample with_digests(const Type& type);

  /// Gives all keys in `structure` new values, which ascend from left to right.
  void relabel(Sample& structure);

  /// Numbers and strings at which code tends to break.
  std::int64_t odd_integer();
  std::string odd_string();
  /// A size that a constant of the code suggests.
  std::size_t odd_size(std::size_t limit);

  [[nodiscard]] const Constants& constants() const { return constants_; }

 private:
  using Kind = Type::Kind;
  static constexpr std::size_t kNoValue = 1'000'000;
  static constexpr std::size_t kWidestNode = 4;
  static constexpr std::size_t kUsualLeaves = 17;

  enum class Shape : std::uint8_t { Random, LeftFull, Balanced, LeftSpine, RightSpine };
  enum class Keys : std::uint8_t { Ascending, Spaced, Salted, Few, Sizes, Digests };

  struct Facts {
    std::set<const Type*> below;  ///< All types that a value can hold.
    std::size_t rank;             ///< The least depth of a value.
    bool grows = false;
    bool authenticated = false;
  };

  void learn(const Type& type);
  void rank_types();
  [[nodiscard]] std::size_t rank(const std::vector<const Type*>& fields) const;

  void choose_style(std::size_t leaves);
  void notice(const Sample& node);
  void aim();
  void aim_again();
  void ask(std::vector<Sample>& arguments, std::size_t likelihood);
  bool ask_by_position(std::vector<Sample>& arguments);
  Sample make(const Type& type, std::size_t size);
  Sample make_query(const Type& type, std::size_t aptness = 45);
  void fill_query_list(Sample& sample);
  void fill(Sample& sample, const std::vector<const Type*>& fields, std::size_t size);
  void fill_list(Sample& sample, std::size_t size);
  [[nodiscard]] std::size_t count_recursions(const Type& type, const std::vector<const Type*>& fields) const;
  std::size_t choose_leaf(const Type& type, const std::vector<std::size_t>& leaves);
  std::size_t choose_alternative(const Type& type, std::size_t size);
  std::size_t first_share(std::size_t size, std::size_t ways);
  std::int64_t key(std::size_t size);
  std::string word();
  std::int64_t query_integer();

  Constants constants_;
  Chance& chance_;
  const obligations::Scheme* scheme_;
  std::map<const Type*, Facts> facts_;

  // The style of the value being made.
  Shape shape_ = Shape::Random;
  Keys keys_ = Keys::Ascending;
  std::size_t made_keys_ = 0;
  std::size_t made_words_ = 0;
  std::size_t leaves_ = 1;
  std::size_t depth_ = 0;
  std::size_t width_ = 0;               ///< Of `Keys::Digests`.
  std::optional<std::size_t> to_fill_;  ///< If set, only so many more leaves hold something.
  std::size_t filled_ = 0;              ///< How many leaves of the structure hold something.
  std::vector<const Sample*> known_;
  const Sample* structure_ = nullptr;
  std::optional<Spot> spot_;  ///< What the query is about.
};

}  // namespace authcheck::checker::refuter
