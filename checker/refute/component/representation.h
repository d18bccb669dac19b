// Between samples and the values of a machine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "checker/refute/sample.h"
#include "model/concrete/heap.h"

namespace authcheck::checker::refuter {

using concrete::Value;

/// Where a side's `auth` keeps its content and its digest, as seen in one that the backend made.
struct Layout {
  enum class Kind : std::uint8_t { Content, Digest, Block, Other };
  Kind kind = Kind::Other;
  core::Constructor constructor;
  std::vector<Layout> parts;
};

/// Of `auth`, which was made from the string `content`.
Layout find_layout(Value auth, Value content, bool has_digest);

/// Whether an `auth` holds nothing but its content and its digest, so that `wrap` can make one.
bool is_known(const Layout& layout);
Value wrap(const Layout& layout, Value content, Value digest, concrete::Heap& heap);

/// The value of a sample that is no `auth`, from the values of its parts. A string borrows the sample's
/// bytes.
Value assemble(const Sample& sample, const std::vector<Value>& parts, concrete::Heap& heap);

/// Nothing if the value is not of that type.
std::optional<Sample> read_sample(Value value, const Type& type, const Layout& layout);

bool is_block(Value value, std::size_t size);
std::optional<std::vector<Value>> items_of(Value list);

}  // namespace authcheck::checker::refuter
