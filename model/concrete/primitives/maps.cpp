// Finite maps, as persistent treaps.

#include <algorithm>
#include <vector>

#include "model/concrete/primitives/primitives.h"

namespace authcheck::concrete {
namespace {

bool is_empty(Value map) { return map.fields().empty(); }
Value lower(Value map) { return map.field(2); }
Value higher(Value map) { return map.field(3); }
std::uint16_t priority(Value map) { return map.object().index; }

/// Each operation gives null once the process has stopped.
class Treap {
 public:
  explicit Treap(Process& process) : process_(process) {}

  Value empty() { return Value(&process_.heap.allocate(Value::Kind::Map, 0)); }

  Value find(Value key, Value map) {
    while (!is_empty(map)) {
      const std::optional<int> order = locate(key, map);
      if (!order) return {};
      if (*order == 0) return process_.heap.some(map.field(1));
      map = *order < 0 ? lower(map) : higher(map);
    }
    return Value::unit();
  }

  Value add(Value key, Value value, Value map) {
    if (is_empty(map)) return node(key, value, fresh_priority(), map, map);
    const std::optional<int> order = locate(key, map);
    if (!order) return {};
    if (*order == 0) return node(key, value, priority(map), lower(map), higher(map));
    const Value child = add(key, value, *order < 0 ? lower(map) : higher(map));
    if (!child) return {};
    if (priority(child) <= priority(map)) {
      return *order < 0 ? rebuilt(map, child, higher(map)) : rebuilt(map, lower(map), child);
    }
    return *order < 0 ? rebuilt(child, lower(child), rebuilt(map, higher(child), higher(map)))
                      : rebuilt(child, rebuilt(map, lower(map), lower(child)), higher(child));
  }

  Value remove(Value key, Value map) {
    if (is_empty(map)) return map;
    const std::optional<int> order = locate(key, map);
    if (!order) return {};
    if (*order == 0) return join(lower(map), higher(map));
    const Value child = remove(key, *order < 0 ? lower(map) : higher(map));
    if (!child) return {};
    return *order < 0 ? rebuilt(map, child, higher(map)) : rebuilt(map, lower(map), child);
  }

  Value bindings(Value map) {
    std::vector<Value> pairs;
    for (const auto& [key, value] : map.bindings()) pairs.push_back(process_.heap.tuple({key, value}));
    return process_.spend(pairs.size()) ? process_.heap.list(pairs) : Value();
  }

 private:
  std::optional<int> locate(Value key, Value map) {
    return process_.spend(1) ? compare(process_, key, map.field(0)) : std::nullopt;
  }

  /// The memory that is left is as good as random here. It is the same whenever a run is replayed, and does
  /// not depend on what start-up has allocated.
  [[nodiscard]] std::uint16_t fresh_priority() const {
    std::uint64_t bits = (process_.memory_end - process_.heap.allocated()) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 32U)) * 0x9e3779b97f4a7c15U;
    return static_cast<std::uint16_t>(bits >> 48U);
  }

  Value node(Value key, Value value, std::uint16_t rank, Value below, Value above) {
    Object& object = process_.heap.allocate(Value::Kind::Map, 4);
    object.index = rank;
    std::ranges::copy(std::array{key, value, below, above}, object.fields);
    return Value(&object);
  }

  Value rebuilt(Value map, Value below, Value above) {
    return node(map.field(0), map.field(1), priority(map), below, above);
  }

  Value join(Value below, Value above) {
    if (is_empty(below)) return above;
    if (is_empty(above)) return below;
    return priority(below) < priority(above) ? rebuilt(above, join(below, lower(above)), higher(above))
                                             : rebuilt(below, lower(below), join(higher(below), above));
  }

  Process& process_;
};

/// A key that changes after it is added would be found or lost by the layout of OCaml's table or tree.
bool is_constant(Value key) {
  return key.is_integer() || key.is(Value::Kind::String) ||
         all_reachable({&key, 1}, [](Value part) { return !part.is_mutable(); });
}

}  // namespace

Value operate_on_maps(Process& process, core::Primitive primitive, Operands operands) {
  using enum core::Primitive;
  Treap treap(process);
  if (primitive == MapEmpty) return treap.empty();
  const Value map = operands.back();
  if (!map.is(Value::Kind::Map)) return process.misused(map, "a value that is no map is used as one");
  switch (primitive) {
    case MapFind: return treap.find(operands[0], map);
    case MapAdd:
      return is_constant(operands[0]) ? treap.add(operands[0], operands[1], map)
                                      : process.unsupported("a mutable value as a key");
    case MapRemove: return treap.remove(operands[0], map);
    default: return treap.bindings(map);
  }
}

}  // namespace authcheck::concrete
