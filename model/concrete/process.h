// What the interpreter and the primitives share: the heap, the budget, and the way an evaluation stops.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "model/concrete/machine.h"
#include "model/concrete/order.h"

namespace authcheck::concrete {

/// The label of the prelude's model that the value is one of, or else nothing.
inline std::string_view model_of(Value value) {
  return value.is(Value::Kind::Block) ? core::model_of(value.constructor().label) : std::string_view();
}

/// An evaluation that does not return gives the null `Value`, and leaves the reason in `stop`.
struct Process {
  Heap heap;
  std::vector<Hashed> hashed;
  std::int64_t fuel = 0;
  std::size_t memory_end = 0;  ///< The most that `heap.allocated()` may come to.
  Outcome stop;
  bool loading = false;        ///< The outermost evaluation is that of a unit.
  OrderWatch order;            ///< Used while it is.
  Loading* watch = nullptr;    ///< May be null.
  std::vector<Value> escaped;  ///< The cells that a definition which was passed over may have kept hold of.

  void read(Value block) {
    order.read(block);
    if (watch != nullptr && block.is_mutable()) watch->cells_read.push_back(block);
  }

  Value halt(Outcome::Kind kind, std::string_view cause) {
    stop = {.kind = kind, .cause = cause};
    return {};
  }
  Value raise(Value exception) {
    stop = {.kind = Outcome::Kind::Raised, .value = exception};
    return {};
  }
  Value unsupported(std::string_view what) { return halt(Outcome::Kind::Unsupported, what); }
  Value miscast() { return unsupported("a cast between a value of the library and one of another type"); }

  /// `value` was looked into, and is not what `cause` says was expected.
  Value misused(Value value, std::string_view cause) {
    if (!model_of(value).empty()) return miscast();
    const Refusal* refusal = value.refusal();
    if (refusal == nullptr) return halt(Outcome::Kind::Misused, cause);
    stop = {.kind = Outcome::Kind::Unsupported, .cause = refusal->cause, .place = refusal->place};
    return {};
  }

  /// Takes fuel, and checks that there is room for `bytes` more. If it answers false, it has halted.
  bool spend(std::size_t steps, std::size_t bytes = 0) {
    fuel -= static_cast<std::int64_t>(steps);
    if (heap.allocated() + bytes > memory_end) {
      halt(Outcome::Kind::OutOfMemory, "it takes too much memory");
    } else if (fuel < 0) {
      halt(Outcome::Kind::OutOfFuel, "it takes too many steps");
    } else {
      return true;
    }
    return false;
  }
};

}  // namespace authcheck::concrete
