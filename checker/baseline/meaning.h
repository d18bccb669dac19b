// What a value is after start-up: all the core code and the data that it reaches, and nothing else.
//
// Core code has no comment, layout or variable name, and a closure holds only what it uses. So two values
// with one fingerprint behave alike, and an edit that is not reached leaves the fingerprint as it is.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "model/concrete/value.h"
#include "obligations/relation/type.h"

namespace authcheck::checker::baseline {

/// The built-in values by identity, each with its path. They count by that name, so that a better model of
/// the standard library changes no fingerprint.
using Library = std::unordered_map<std::uintptr_t, std::string>;

class Meaning {
 public:
  /// `library` must outlive this.
  explicit Meaning(const Library& library) : library_(&library) {}

  void add(concrete::Value value);
  /// Its constructors and fields count, and its own name does not.
  void add(const obligations::Type& type);

  [[nodiscard]] std::string fingerprint() const;
  /// Whether the value is, or is a part of, one that was added.
  [[nodiscard]] bool reaches(concrete::Value value) const;

 private:
  /// An object, or the function of this index in a closure's recursive group.
  struct Node {
    concrete::Value value;
    std::uint32_t index = 0;
  };
  /// A function is its code and its captures, whichever object holds them. All else is its address.
  using Identity = std::tuple<const void*, std::uint32_t, std::vector<std::uintptr_t>>;
  class Code;

  static Node node_of(concrete::Value value);
  static Identity identity_of(const Node& node);

  template <class... Words>
  void write(const Words&... words);
  void mention(concrete::Value value);
  void mention(const Node& node);
  void describe(const Node& node);

  const Library* library_;
  std::string text_;
  std::map<Identity, std::size_t> numbers_;  ///< In the order of their first mention.
  std::deque<Node> undescribed_;
};

}  // namespace authcheck::checker::baseline
