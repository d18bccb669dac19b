#include "model/concrete/heap.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace authcheck::concrete {
namespace {

constexpr std::size_t kChunkSize = std::size_t{256} << 10U;

const core::Constructor kTuple{};
const core::Constructor kSome{.label = "Some"};
const core::Constructor kCons{.label = "::"};

void add_bindings(Value map, std::vector<std::pair<Value, Value>>& found) {
  for (; !map.fields().empty(); map = map.field(3)) {
    add_bindings(map.field(2), found);
    found.emplace_back(map.field(0), map.field(1));
  }
}

}  // namespace

std::vector<std::pair<Value, Value>> Value::bindings() const {
  std::vector<std::pair<Value, Value>> found;
  add_bindings(*this, found);
  return found;
}

Value Heap::string(std::string_view bytes) { return concatenation(bytes, {}); }

Value Heap::concatenation(std::string_view front, std::string_view back) {
  const std::size_t size = front.size() + back.size();
  char* text = reserve_text(size);
  std::ranges::copy(back, std::ranges::copy(front, text).out);
  return borrowed_string({text, size});
}

Value Heap::repetition(std::size_t count, char byte) {
  char* text = reserve_text(count);
  std::fill_n(text, count, byte);
  return borrowed_string({text, count});
}

Value Heap::borrowed_string(std::string_view bytes) {
  Object& object = allocate(Value::Kind::String, 0);
  object.size = static_cast<std::uint32_t>(bytes.size());
  object.bytes = bytes.data();
  return Value(&object);
}

Value Heap::block(const core::Constructor& constructor, std::span<const Value> fields) {
  Object& object = allocate(Value::Kind::Block, fields.size());
  object.constructor = &constructor;
  std::ranges::copy(fields, object.fields);
  return Value(&object);
}

Value Heap::block(core::Constructor::Kind kind, std::int64_t tag, std::span<const Value> fields) {
  return block(constructors_.emplace_back(core::Constructor{.kind = kind, .tag = tag}), fields);
}

Value Heap::tuple(std::initializer_list<Value> fields) {
  return block(kTuple, {fields.begin(), fields.size()});
}

Value Heap::some(Value value) { return block(kSome, {&value, 1}); }

Value Heap::cons(Value head, Value tail) { return block(kCons, std::array{head, tail}); }

Value Heap::list(std::span<const Value> items, Value tail) {
  for (std::size_t i = items.size(); i-- > 0;) tail = cons(items[i], tail);
  return tail;
}

Value Heap::exception_constructor(std::string_view name) {
  const Value constructor = borrowed_string(name);
  constructor.object().kind = Value::Kind::ExceptionConstructor;
  return constructor;
}

Value Heap::exception(Value constructor, std::span<const Value> arguments) {
  Object& object = allocate(Value::Kind::Exception, 1 + arguments.size());
  object.fields[0] = constructor;
  std::ranges::copy(arguments, object.fields + 1);
  return Value(&object);
}

Value Heap::native(Native native) {
  Object& object = allocate(Value::Kind::Native, 0);
  object.native = &natives_.emplace_back(std::move(native));
  return Value(&object);
}

Value Heap::refused(const Refusal& refusal) {
  Object& object = allocate(Value::Kind::Refused, 0);
  object.refusal = &refusals_.emplace_back(refusal);
  return Value(&object);
}

void Heap::set_field(Value block, std::size_t index, Value value) {
  Value& field = block.object().fields[index];
  writes_.emplace_back(&field, field);
  allocated_ += sizeof(writes_.back());
  field = value;
}

Heap::Mark Heap::mark() const {
  return {.chunks = chunks_in_use_,
          .free = free_,
          .allocated = allocated_,
          .writes = writes_.size(),
          .natives = natives_.size(),
          .constructors = constructors_.size(),
          .refusals = refusals_.size()};
}

void Heap::rewind(const Mark& mark) {
  for (; writes_.size() > mark.writes; writes_.pop_back()) *writes_.back().first = writes_.back().second;
  natives_.resize(mark.natives);
  constructors_.resize(mark.constructors);
  refusals_.resize(mark.refusals);
  chunks_in_use_ = mark.chunks;
  chunk_ = mark.chunks == 0 ? nullptr : chunks_[mark.chunks - 1].memory.get();
  free_ = mark.free;
  allocated_ = mark.allocated;
}

std::map<Value*, Value> Heap::written_since(const Mark& mark) const {
  const auto existed = [&](const void* field) {
    for (std::size_t i = 0; i < mark.chunks; ++i) {
      const std::byte* memory = chunks_[i].memory.get();
      const void* first = i + 1 == mark.chunks ? memory + mark.free : memory;
      if (!std::less()(field, first) && std::less<const void*>()(field, memory + chunks_[i].size))
        return true;
    }
    return false;
  };
  std::map<Value*, Value> held;
  for (const auto& [field, value] : std::span(writes_).subspan(mark.writes)) {
    if (existed(field)) held.try_emplace(field, value);
  }
  return held;
}

bool Heap::restore(const Mark& mark, Value observer) {
  std::map<Value*, Value> changed = written_since(mark);
  std::erase_if(changed, [](const auto& entry) { return *entry.first == entry.second; });
  const auto is_unchanged = [&](Value block) {
    if (!block.is_mutable()) return true;
    const auto next = changed.lower_bound(block.object().fields);
    return next == changed.end() || !std::less()(next->first, block.object().fields + block.fields().size());
  };
  const bool unseen = changed.empty() || all_reachable({&observer, 1}, is_unchanged);
  for (const auto& [field, held] : changed) writes_.emplace_back(field, std::exchange(*field, held));
  return unseen;
}

void Heap::grow(std::size_t bytes) {
  if (chunks_in_use_ == chunks_.size()) chunks_.emplace_back();
  Chunk& chunk = chunks_[chunks_in_use_++];
  // An oversized chunk is not used again, so that memory does not ratchet up over many rewinds.
  if (const std::size_t size = std::max(bytes, kChunkSize); chunk.size != size) {
    // NOLINTNEXTLINE(modernize-avoid-c-arrays)
    chunk = {.memory = std::make_unique_for_overwrite<std::byte[]>(size), .size = size};
  }
  chunk_ = chunk.memory.get();
  free_ = chunk.size;
}

bool all_reachable(std::span<const Value> roots, const std::function<bool(Value)>& visit, Reach reach) {
  std::vector<Value> pending(roots.begin(), roots.end());
  std::unordered_set<std::uintptr_t> seen;
  while (!pending.empty()) {
    const Value value = pending.back();
    pending.pop_back();
    if (!value || value.is_integer() || !seen.insert(value.identity()).second) continue;
    if (!visit(value)) return false;
    const bool is_function = value.is(Value::Kind::Closure) || value.is(Value::Kind::Partial);
    if (!value.is(Value::Kind::String) && (!is_function || reach == Reach::IntoFunctions))
      pending.insert(pending.end(), value.fields().begin(), value.fields().end());
  }
  return true;
}

}  // namespace authcheck::concrete
