#include "checker/refute/component/representation.h"

#include <algorithm>

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;

constexpr std::size_t kLongestRead = 100'000;
constexpr int kDeepestLayout = 4;

/// The digest is the longest string beside the content.
void find_digest(Value value, Value content, int depth, Value& digest) {
  if (value.is(Value::Kind::String) && value != content) {
    if (!digest || value.string().size() > digest.string().size()) digest = value;
  } else if (value.is(Value::Kind::Block) && depth < kDeepestLayout) {
    for (const Value field : value.fields()) find_digest(field, content, depth + 1, digest);
  }
}

Layout layout_of(Value value, Value content, Value digest, int depth) {
  if (value == content) return {.kind = Layout::Kind::Content};
  if (value == digest) return {.kind = Layout::Kind::Digest};
  if (!value.is(Value::Kind::Block) || value.is_mutable() || depth == kDeepestLayout) return {};
  Layout layout{.kind = Layout::Kind::Block, .constructor = value.constructor()};
  for (const Value field : value.fields())
    layout.parts.push_back(layout_of(field, content, digest, depth + 1));
  return layout;
}

bool read_auth(const Layout& layout, Value value, Sample& sample, const Layout& whole) {
  if (layout.kind == Layout::Kind::Content) {
    auto content = read_sample(value, *sample.type->parts[0], whole);
    if (content) sample.parts = {std::move(*content)};
    return content.has_value();
  }
  if (layout.kind == Layout::Kind::Digest) {
    if (value.is(Value::Kind::String)) sample.bytes = value.string();
    return value.is(Value::Kind::String);
  }
  if (layout.kind == Layout::Kind::Block && !is_block(value, layout.parts.size())) return false;
  for (std::size_t i = 0; i < layout.parts.size(); ++i) {
    if (!read_auth(layout.parts[i], value.field(i), sample, whole)) return false;
  }
  return true;
}

bool read_parts(Value value, Sample& sample, const Layout& layout) {
  const Type& type = *sample.type;
  if (!value.is_integer() && !value.is(Value::Kind::Block)) return false;
  std::vector<Value> parts;
  if (!value.is_integer()) parts.assign(value.fields().begin(), value.fields().end());
  if (type.kind == Kind::List) {
    auto items = items_of(value);
    if (!items) return false;
    parts = std::move(*items);
  } else if (!type.alternatives.empty()) {
    const std::int64_t tag = value.is_integer() ? value.integer() : value.constructor().tag;
    const auto found = std::ranges::find_if(type.alternatives, [&](const auto& alternative) {
      return alternative.tag == tag && alternative.fields.size() == parts.size();
    });
    if (found == type.alternatives.end()) return false;
    sample.number = found - type.alternatives.begin();
  } else if (parts.size() != type.parts.size() && (type.kind != Kind::Option || value != Value::unit())) {
    return false;
  }
  for (const Value part : parts) {
    auto inner = read_sample(part, part_type(sample, sample.parts.size()), layout);
    if (!inner) return false;
    sample.parts.push_back(std::move(*inner));
  }
  return true;
}

}  // namespace

bool is_block(Value value, std::size_t size) {
  return value.is(Value::Kind::Block) && value.fields().size() == size;
}

std::optional<std::vector<Value>> items_of(Value list) {
  std::vector<Value> items;
  for (; is_block(list, 2) && items.size() < kLongestRead; list = list.field(1))
    items.push_back(list.field(0));
  if (list != Value::unit()) return std::nullopt;
  return items;
}

Layout find_layout(Value auth, Value content, bool has_digest) {
  Value digest;
  if (has_digest) find_digest(auth, content, 0, digest);
  return layout_of(auth, content, digest, 0);
}

bool is_known(const Layout& layout) {
  return layout.kind != Layout::Kind::Other && std::ranges::all_of(layout.parts, is_known);
}

Value wrap(const Layout& layout, Value content, Value digest, concrete::Heap& heap) {
  if (layout.kind != Layout::Kind::Block) return layout.kind == Layout::Kind::Content ? content : digest;
  std::vector<Value> fields;
  for (const Layout& part : layout.parts) fields.push_back(wrap(part, content, digest, heap));
  return heap.block(layout.constructor, fields);
}

Value assemble(const Sample& sample, const std::vector<Value>& parts, concrete::Heap& heap) {
  using Constructor = core::Constructor::Kind;
  if (sample.is(Kind::String)) return heap.borrowed_string(sample.bytes);
  if (sample.is(Kind::List)) return heap.list(parts);
  const auto& alternatives = sample.type->alternatives;
  const std::int64_t tag = alternatives.empty() ? sample.number : alternatives[sample.number].tag;
  if (parts.empty()) return Value::of(tag);
  return heap.block(sample.is(Kind::PolymorphicVariant) ? Constructor::Variant : Constructor::Plain, tag,
                    parts);
}

std::optional<Sample> read_sample(Value value, const Type& type, const Layout& layout) {
  Sample sample{.type = &type};
  bool fits = false;
  switch (type.kind) {
    case Kind::Unit:
    case Kind::Bool:
    case Kind::Char:
    case Kind::Int:
      fits = value.is_integer();
      sample.number = value.integer();
      break;
    case Kind::String:
      fits = value.is(Value::Kind::String);
      if (fits) sample.bytes = value.string();
      break;
    case Kind::Auth: fits = read_auth(layout, value, sample, layout); break;
    default: fits = read_parts(value, sample, layout);
  }
  if (!fits) return std::nullopt;
  return sample;
}

}  // namespace authcheck::checker::refuter
