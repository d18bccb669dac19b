// The values of the concrete evaluator: one word each, an immediate or an object in a machine's heap.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/core/expr.h"

namespace authcheck::concrete {

struct Object;
struct Outcome;
class Value;

/// Why a definition has no value, or why the contents of a cell are not known.
struct Refusal {
  std::string cause;
  Place place;
  bool is_plain = false;  ///< It stands for a string or an integer, which holds no code and no cell.
};

/// A function written in C++. It may call back into its machine.
struct Native {
  std::size_t arity;
  std::function<Outcome(std::span<const Value>)> code;
};

/// Valid while its machine lives, and is not rewound to before it was made.
/// An accessor is for the kinds that its group names.
class Value {
 public:
  enum class Kind : std::uint8_t {
    Integer,
    String,
    Block,
    Closure,
    Partial,
    Native,
    ExceptionConstructor,
    Exception,
    Map,
    Refused,
  };

  /// No value at all, which tests false.
  constexpr Value() = default;
  explicit Value(Object* object) : bits_(reinterpret_cast<std::uintptr_t>(object)) {}
  static constexpr Value of(std::int64_t integer) {
    Value value;
    value.bits_ = static_cast<std::uint64_t>(integer) << 1U | 1U;
    return value;
  }
  static constexpr Value unit() { return of(0); }

  explicit operator bool() const { return bits_ != 0; }
  /// The same immediate, or the same object.
  bool operator==(const Value&) const = default;
  /// Equal for `==` values, and for no others. It tells cells apart, and exception constructors.
  [[nodiscard]] std::uintptr_t identity() const { return bits_; }

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] bool is(Kind wanted) const { return kind() == wanted; }
  [[nodiscard]] bool is_integer() const { return (bits_ & 1U) != 0; }

  // Integer, String.
  [[nodiscard]] std::int64_t integer() const { return static_cast<std::int64_t>(bits_) >> 1; }
  [[nodiscard]] std::string_view string() const;

  // Block.
  [[nodiscard]] const core::Constructor& constructor() const;
  [[nodiscard]] bool is_mutable() const;
  /// For any kind but Integer and String, all the values that it holds.
  [[nodiscard]] std::span<const Value> fields() const;
  [[nodiscard]] Value field(std::size_t index) const { return fields()[index]; }

  // Closure.
  [[nodiscard]] const core::Group& group() const;
  [[nodiscard]] std::uint32_t index() const;
  [[nodiscard]] std::span<const Value> captures() const { return fields(); }

  // Partial: a Closure or Native with too few arguments. Exception: an ExceptionConstructor with its own.
  [[nodiscard]] Value head() const { return field(0); }
  [[nodiscard]] std::span<const Value> arguments() const { return fields().subspan(1); }

  // Native, ExceptionConstructor, Map.
  [[nodiscard]] const Native& native() const;
  [[nodiscard]] std::string_view exception_name() const { return string(); }
  [[nodiscard]] std::vector<std::pair<Value, Value>> bindings() const;  ///< By ascending key.

  /// For any kind. Null, unless this is Refused.
  [[nodiscard]] const Refusal* refusal() const;

  /// For the evaluator alone.
  [[nodiscard]] Object& object() const {
    return *reinterpret_cast<Object*>(bits_);  // NOLINT(performance-no-int-to-ptr)
  }

 private:
  std::uintptr_t bits_ = 0;
};

/// How an evaluation ended.
struct Outcome {
  enum class Kind : std::uint8_t {
    Returned,
    Raised,
    Misused,      ///< A value was used at another representation than its own.
    Unsupported,  ///< It reached something to which authcheck gives no meaning.
    OutOfFuel,
    OutOfDepth,
    OutOfMemory,
  };
  Kind kind = Kind::Returned;
  Value value;             ///< The result, or the exception.
  std::string_view cause;  ///< For the other kinds. Valid as long as a value would be.
  Place place;             ///< Unless it returned: where in the user's code it stopped.

  [[nodiscard]] bool returned() const { return kind == Kind::Returned; }
};

/// What a value points to. A Map is empty, or has the fields key, value, lower keys, higher keys.
struct Object {
  Value::Kind kind;
  bool is_mutable;
  std::uint16_t index;  ///< Closure: which of its group. Map: the node's priority. String: 1 for a literal.
  std::uint32_t size;   ///< Of `fields` or `bytes`.
  union {
    Value* fields;
    const char* bytes;
  };
  union {
    const core::Constructor* constructor;
    const core::Group* group;
    const Native* native;
    const Refusal* refusal;
  };
};

inline Value::Kind Value::kind() const { return is_integer() ? Kind::Integer : object().kind; }
inline std::string_view Value::string() const { return {object().bytes, object().size}; }
inline const core::Constructor& Value::constructor() const { return *object().constructor; }
inline bool Value::is_mutable() const { return object().is_mutable; }
inline const core::Group& Value::group() const { return *object().group; }
inline std::uint32_t Value::index() const { return object().index; }
inline const Native& Value::native() const { return *object().native; }

inline std::span<const Value> Value::fields() const {
  return {object().fields, object().kind == Kind::ExceptionConstructor ? 0 : object().size};
}

inline const Refusal* Value::refusal() const { return is(Kind::Refused) ? object().refusal : nullptr; }

}  // namespace authcheck::concrete
