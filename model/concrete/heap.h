// The memory of one machine. Nothing is collected: the heap grows, and is rewound to an earlier state.
#pragma once

#include <cstddef>
#include <deque>
#include <initializer_list>
#include <map>
#include <memory>
#include <vector>

#include "model/concrete/value.h"

namespace authcheck::concrete {

class Heap {
 public:
  struct Mark {
    std::size_t chunks, free, allocated, writes, natives, constructors, refusals;
  };

  /// Copies the bytes.
  Value string(std::string_view bytes);
  Value concatenation(std::string_view front, std::string_view back);
  Value repetition(std::size_t count, char byte);
  /// Shares the bytes, which must live as long as the value.
  Value borrowed_string(std::string_view bytes);

  /// The constructor must live as long as the value.
  Value block(const core::Constructor& constructor, std::span<const Value> fields);
  /// An immutable block with this tag and no label.
  Value block(core::Constructor::Kind kind, std::int64_t tag, std::span<const Value> fields);
  Value tuple(std::initializer_list<Value> fields);
  Value some(Value value);
  Value cons(Value head, Value tail);
  Value list(std::span<const Value> items, Value tail = Value::unit());
  /// The name must live as long as the value.
  Value exception_constructor(std::string_view name);
  Value exception(Value constructor, std::span<const Value> arguments);
  Value native(Native native);
  Value refused(const Refusal& refusal);

  /// An object whose `size` fields are yet to be filled.
  Object& allocate(Value::Kind kind, std::size_t size) {
    auto* object = new (reserve(sizeof(Object) + size * sizeof(Value)))
        Object{.kind = kind, .is_mutable = false, .index = 0, .size = static_cast<std::uint32_t>(size)};
    object->fields = reinterpret_cast<Value*>(object + 1);
    return *object;
  }

  void set_field(Value block, std::size_t index, Value value);

  [[nodiscard]] std::size_t allocated() const { return allocated_; }
  [[nodiscard]] Mark mark() const;
  /// Undoes every write since `mark`, and frees what was made since.
  void rewind(const Mark& mark);
  /// The fields that existed at `mark` and have been set since, with what they held then.
  [[nodiscard]] std::map<Value*, Value> written_since(const Mark& mark) const;
  /// Gives those fields back what they held. Returns whether no such change was in reach of `observer`.
  bool restore(const Mark& mark, Value observer);

 private:
  void* reserve(std::size_t bytes) {
    bytes = (bytes + alignof(Object) - 1) / alignof(Object) * alignof(Object);
    if (bytes > free_) grow(bytes);
    allocated_ += bytes;
    free_ -= bytes;
    return chunk_ + free_;
  }
  void grow(std::size_t bytes);
  char* reserve_text(std::size_t size) { return static_cast<char*>(reserve(size)); }

  struct Chunk {
    std::unique_ptr<std::byte[]> memory;  // NOLINT(modernize-avoid-c-arrays): it is left uninitialised.
    std::size_t size = 0;
  };
  std::vector<Chunk> chunks_;  ///< Those past `chunks_in_use_` wait to be used again.
  std::size_t chunks_in_use_ = 0;
  std::byte* chunk_ = nullptr;  ///< The last in use, which fills from its end.
  std::size_t free_ = 0;
  std::size_t allocated_ = 0;
  std::vector<std::pair<Value*, Value>> writes_;  ///< Each field that was set, and what it held.
  std::deque<Native> natives_;
  std::deque<core::Constructor> constructors_;
  std::deque<Refusal> refusals_;
};

enum class Reach : std::uint8_t { IntoFunctions, DataOnly };

/// Calls `visit` once on each object that can be reached from `roots`, until it answers false.
bool all_reachable(std::span<const Value> roots, const std::function<bool(Value)>& visit,
                   Reach reach = Reach::IntoFunctions);

}  // namespace authcheck::concrete
