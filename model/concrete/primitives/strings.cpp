// Strings, their conversions, and the hash.

#include <string>

#include "model/base/hash.h"
#include "model/base/integer.h"
#include "model/base/sha256.h"
#include "model/concrete/primitives/primitives.h"

namespace authcheck::concrete {
namespace {

using enum core::Primitive;

/// Hashing costs about as much as this many calls.
constexpr std::size_t kStepsPerHash = 4;

bool takes_string(core::Primitive primitive, std::size_t position) {
  if (primitive == Hash) return position != 1;
  return primitive == StringConcat || (position == 0 && primitive != StringMake && primitive != StringOfInt);
}

Value out_of_range(Process& process) {
  return process.halt(Outcome::Kind::Misused, "an unchecked access outside a string");
}

Value length(std::size_t size) { return Value::of(static_cast<std::int64_t>(size)); }

Value substring(Process& process, std::string_view text, std::int64_t start, std::int64_t count) {
  if (start < 0 || count < 0 || start + count > std::ssize(text)) return out_of_range(process);
  return process.heap.borrowed_string(text.substr(start, count));
}

Value repetition(Process& process, std::int64_t count, std::int64_t byte) {
  if (count < 0) return out_of_range(process);
  if (!process.spend(0, count) || !process.spend(count / kBytesPerStep)) return {};
  return process.heap.repetition(count, static_cast<char>(byte));
}

Value concatenation(Process& process, std::string_view front, std::string_view back) {
  const std::size_t size = front.size() + back.size();
  return process.spend(size / kBytesPerStep, size) ? process.heap.concatenation(front, back) : Value();
}

Value hash(Process& process, std::string_view algorithm, std::int64_t width, std::string_view text) {
  if (!process.spend(kStepsPerHash + text.size() / kBytesPerStep)) return {};
  const Value result = process.heap.string(digest(algorithm, width, text));
  process.hashed.push_back({.preimage = text, .digest = result.string(), .algorithm = algorithm});
  return result;
}

/// The primitives that go through all of one string.
Value scan(Process& process, core::Primitive primitive, Operands operands) {
  const std::string_view text = operands[0].string();
  if (!process.spend(text.size() / kBytesPerStep)) return {};
  switch (primitive) {
    case StringIndex: {
      const std::size_t position = text.find(static_cast<char>(operands[1].integer()));
      return position == std::string_view::npos ? Value::of(-1) : length(position);
    }
    case IntOfString: {
      const std::optional<std::int64_t> number = integer::of_string(text);
      return number ? process.heap.some(Value::of(*number)) : Value::unit();
    }
    default: return process.spend(0, 2 * text.size()) ? process.heap.string(hex(text)) : Value();
  }
}

}  // namespace

Value operate_on_strings(Process& process, core::Primitive primitive, Operands operands) {
  for (std::size_t i = 0; i < operands.size(); ++i) {
    if (takes_string(primitive, i)) {
      if (!operands[i].is(Value::Kind::String)) {
        return process.misused(operands[i], "a value that is no string is used as one");
      }
    } else if (!operands[i].is_integer()) {
      return process.misused(operands[i], "a value that is no integer is used as one");
    }
  }
  switch (primitive) {
    case StringLength: return length(operands[0].string().size());
    case StringGet: {
      const std::string_view text = operands[0].string();
      const std::int64_t position = operands[1].integer();
      if (position < 0 || position >= std::ssize(text)) return out_of_range(process);
      return Value::of(static_cast<unsigned char>(text[position]));
    }
    case StringSub:
      return substring(process, operands[0].string(), operands[1].integer(), operands[2].integer());
    case StringConcat: return concatenation(process, operands[0].string(), operands[1].string());
    case StringMake: return repetition(process, operands[0].integer(), operands[1].integer());
    case Hash: return hash(process, operands[0].string(), operands[1].integer(), operands[2].string());
    case StringOfInt: return process.heap.string(std::to_string(operands[0].integer()));
    default: return scan(process, primitive, operands);
  }
}

}  // namespace authcheck::concrete
