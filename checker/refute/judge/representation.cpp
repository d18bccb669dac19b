#include "checker/refute/judge/representation.h"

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

bool take_alternative(Value value, Sample& sample, std::vector<Value>& parts) {
  if (!value.is_integer() && !value.is(Value::Kind::Block)) return false;
  if (!value.is_integer()) parts.assign(value.fields().begin(), value.fields().end());
  const std::int64_t tag = value.is_integer() ? value.integer() : value.constructor().tag;
  const auto& alternatives = sample.type->alternatives;
  const auto found = std::ranges::find_if(alternatives, [&](const auto& alternative) {
    return alternative.tag == tag && alternative.fields.size() == parts.size();
  });
  sample.number = found - alternatives.begin();
  return found != alternatives.end();
}

}  // namespace

bool is_plain(Value value, std::size_t size) {
  return value.is(Value::Kind::Block) && value.fields().size() == size && value.constructor().tag == 0;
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

bool unwrap(const Layout& layout, Value auth, Value& content, Value& digest) {
  if (layout.kind == Layout::Kind::Content) content = auth;
  if (layout.kind == Layout::Kind::Digest) return (digest = auth).is(Value::Kind::String);
  if (layout.kind != Layout::Kind::Block) return true;
  if (!auth.is(Value::Kind::Block) || auth.fields().size() != layout.parts.size()) return false;
  for (std::size_t i = 0; i < layout.parts.size(); ++i) {
    if (!unwrap(layout.parts[i], auth.field(i), content, digest)) return false;
  }
  return true;
}

Value assemble(const Sample& sample, const std::vector<Value>& parts, concrete::Heap& heap) {
  using Constructor = core::Constructor::Kind;
  if (sample.is(Kind::String)) return heap.borrowed_string(sample.bytes);
  if (sample.is(Kind::List)) return heap.list(parts);
  const auto& alternatives = sample.type->alternatives;
  const std::int64_t tag = alternatives.empty() ? sample.number : alternatives[sample.number].tag;
  if (parts.empty()) return Value::of(tag);
  const Value block =
      heap.block(sample.is(Kind::PolymorphicVariant) ? Constructor::Variant : Constructor::Plain, tag, parts);
  block.object().is_mutable = sample.type->is_mutable;
  return block;
}

bool take_apart(Value value, Sample& sample, std::vector<Value>& parts) {
  const auto is_below = [&](std::int64_t bound) {
    sample.number = value.integer();
    return value.is_integer() && sample.number >= 0 && sample.number < bound;
  };
  switch (sample.type->kind) {
    case Kind::Unit: return is_below(1);
    case Kind::Bool: return is_below(2);
    case Kind::Char: return is_below(256);
    case Kind::Int: sample.number = value.integer(); return value.is_integer();
    case Kind::String:
      if (value.is(Value::Kind::String)) sample.bytes = value.string();
      return value.is(Value::Kind::String);
    case Kind::List:
      for (; is_plain(value, 2) && parts.size() < kLongestRead; value = value.field(1))
        parts.push_back(value.field(0));
      return value == Value::unit();
    case Kind::Variant:
    case Kind::PolymorphicVariant: return take_alternative(value, sample, parts);
    default:
      if (is_plain(value, sample.type->parts.size()))
        parts.assign(value.fields().begin(), value.fields().end());
      return !parts.empty() || (sample.is(Kind::Option) && value == Value::unit());
  }
}

}  // namespace authcheck::checker::refuter
