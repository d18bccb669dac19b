// YAML as a tree with places, within limits, and with no key given twice.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "model/base/source.h"

namespace authcheck::checker::yaml {

inline constexpr std::size_t kMostLevels = 32;
/// With each alias counted as all that it stands for.
inline constexpr std::size_t kMostExpandedBytes = std::size_t{16} << 20U;

struct Node;
using NodePtr = std::shared_ptr<const Node>;

struct Entry {
  NodePtr key;  ///< A Text.
  NodePtr value;
};

struct Node {
  enum class Kind : std::uint8_t { Nothing, Text, List, Map };
  Kind kind = Kind::Nothing;
  Place place;
  std::string text;
  std::vector<NodePtr> items;
  std::vector<Entry> entries;
  std::size_t expanded_bytes = 1;
};

/// The one document of a source whose lines end in a bare line feed. Throws `InputError`.
NodePtr parse(const Source& source);

}  // namespace authcheck::checker::yaml
