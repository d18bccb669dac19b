// Structural and physical comparison.

#include <algorithm>
#include <utility>
#include <vector>

#include "model/concrete/primitives/primitives.h"
#include "model/core/models.h"

namespace authcheck::concrete {
namespace {

using Kind = Value::Kind;

constexpr const char* kShared = "physical equality of values that OCaml may or may not share";

template <class T>
int sign(const T& a, const T& b) {
  return a < b ? -1 : static_cast<int>(b < a);
}

bool is_function(Value value) {
  return value.is(Kind::Closure) || value.is(Kind::Partial) || value.is(Kind::Native);
}

/// If `value` cannot be compared, it halts and answers false.
bool comparable(Process& process, Value value) {
  if (value.is(Kind::Refused)) {
    process.misused(value, "");
  } else if (is_function(value)) {
    process.unsupported("comparing functions, or what OCaml would compare by its inner layout");
  } else if (value.is(Kind::Map)) {
    process.unsupported(
        "polymorphic comparison of a Map, a Set, a Hashtbl, or a library's digest, Z.t or Cstruct.t");
  } else {
    return true;
  }
  return false;
}

/// The order of two values by all but their fields. Immediates come first, and strings after blocks.
std::optional<int> compare_heads(Process& process, Value a, Value b, bool wants_order) {
  if (!comparable(process, a) || !comparable(process, b)) return std::nullopt;
  if (model_of(a) != model_of(b)) {
    process.miscast();
    return std::nullopt;
  }
  if (a.kind() != b.kind()) {
    const auto rank = [](Value value) {
      return value.is_integer() ? 0 : 1 + static_cast<int>(value.is(Kind::String));
    };
    return rank(a) < rank(b) ? -1 : 1;
  }
  switch (a.kind()) {
    case Kind::Integer: return sign(a.integer(), b.integer());
    case Kind::String:
      if (!process.spend(std::min(a.string().size(), b.string().size()) / kBytesPerStep)) return std::nullopt;
      return sign(a.string().compare(b.string()), 0);
    case Kind::Block:
      if (a.constructor().kind != b.constructor().kind) {
        process.unsupported("comparing a polymorphic variant with a block of another type");
        return std::nullopt;
      }
      process.read(a);
      process.read(b);
      return sign(std::pair(a.constructor().tag, a.fields().size()),
                  std::pair(b.constructor().tag, b.fields().size()));
    case Kind::ExceptionConstructor:
      if (a == b || !wants_order) return static_cast<int>(a != b);
      process.unsupported("the order of two exceptions");
      return std::nullopt;
    default: return 0;
  }
}

std::optional<int> compare_structure(Process& process, Value a, Value b, bool wants_order) {
  std::vector<std::pair<Value, Value>> pending;
  while (true) {
    const std::optional<int> order = compare_heads(process, a, b, wants_order);
    if (order != 0) return order;
    if (a.is(Kind::Block) || a.is(Kind::Exception)) {
      const std::size_t size = std::min(a.fields().size(), b.fields().size());
      if (!process.spend(size)) return std::nullopt;
      for (std::size_t i = size; i-- > 1;) pending.emplace_back(a.field(i), b.field(i));
      if (size > 0) {
        a = a.field(0);
        b = b.field(0);
        continue;
      }
    }
    if (pending.empty()) return 0;
    std::tie(a, b) = pending.back();
    pending.pop_back();
  }
}

/// Whether a compiler could have laid this value out once, as a constant.
bool may_be_static(Value value) {
  return all_reachable({&value, 1}, [](Value part) {
    return part.is(Kind::String) ? part.object().index != 0 : part.is(Kind::Block) && !part.is_mutable();
  });
}

bool is_empty_array(Value value) {
  return core::models_arrays(model_of(value)) && value.field(0) == Value::of(0);
}

/// Two objects are one in OCaml only if they are one here, or if a compiler may share them. The prelude need
/// not share immutable values as OCaml's library does, so a top level, which proofs start from, gets no
/// answer on those.
Value same(Process& process, Value a, Value b) {
  if (a.is(Kind::Refused) || b.is(Kind::Refused)) return process.misused(a.is(Kind::Refused) ? a : b, "");
  const auto is_immutable = [](Value value) { return !value.is_integer() && !value.is_mutable(); };
  if (process.loading && is_immutable(a) && is_immutable(b)) return process.unsupported(kShared);
  if (a == b) return Value::of(1);
  if (model_of(a) != model_of(b) || a.is(Kind::Map) != b.is(Kind::Map)) return process.miscast();
  if (a.is_integer() || a.kind() != b.kind()) return Value::of(0);
  if (a.is(Kind::Exception) && a.arguments().empty())
    return Value::of(static_cast<int>(a.head() == b.head()));
  const bool open = is_function(a) || a.is(Kind::Map) || core::may_be_shared(model_of(a)) ||
                    (is_empty_array(a) && is_empty_array(b)) ||
                    (may_be_static(a) && may_be_static(b) && compare(process, a, b).value_or(0) == 0);
  return open ? process.unsupported(kShared) : Value::of(0);
}

}  // namespace

std::optional<int> compare(Process& process, Value a, Value b) {
  return compare_structure(process, a, b, true);
}

Value operate_by_comparing(Process& process, core::Primitive primitive, Operands operands) {
  using enum core::Primitive;
  const Value a = operands[0];
  const Value b = operands[1];
  if (primitive == Same) return same(process, a, b);
  const std::optional<int> order = a.is_integer() && b.is_integer()
                                       ? sign(a.integer(), b.integer())
                                       : compare_structure(process, a, b, primitive != Equal);
  if (!order) return {};
  return Value::of(primitive == Compare ? *order
                                        : static_cast<int>(primitive == Equal ? *order == 0 : *order < 0));
}

}  // namespace authcheck::concrete
