// How a machine lays out the values that samples stand for.
#pragma once

#include <cstddef>
#include <cstdint>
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
/// The other way. What the layout lacks is left as it is. False if `auth` is laid out otherwise.
bool unwrap(const Layout& layout, Value auth, Value& content, Value& digest);

/// The value of a sample that is neither an `auth` nor a library's, from the values of its parts. A string
/// borrows the sample's bytes.
Value assemble(const Sample& sample, const std::vector<Value>& parts, concrete::Heap& heap);
/// The other way, for a sample that has only its type. False if the value is not of that type.
bool take_apart(Value value, Sample& sample, std::vector<Value>& parts);

/// Whether it is a tuple, a record or a first constructor, with that many fields.
bool is_plain(Value value, std::size_t size);

}  // namespace authcheck::checker::refuter
