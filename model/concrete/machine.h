// The concrete evaluator. One machine is the process of one side.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "model/concrete/heap.h"
#include "model/concrete/value.h"
#include "model/core/expr.h"

namespace authcheck::concrete {

/// For one call from outside, or one top-level definition.
struct Limits {
  std::int64_t fuel = 2'000'000;   ///< Calls, plus the size of the data that primitives go through.
  std::size_t depth = 10'000;      ///< Evaluations that wait for another. Each takes native stack.
  std::size_t memory = 64U << 20;  ///< Bytes allocated.
};

/// A string that was really hashed.
struct Hashed {
  std::string_view preimage;
  std::string_view digest;
  std::string_view algorithm;
};

/// What a run looked at, to guide a search.
struct Trace {
  /// A primitive that returned. A test by a constant pattern counts as `Equal` of subject and constant.
  struct Step {
    core::Primitive primitive;
    std::array<Value, 3> operands;
    Value result;
    const Place* place = nullptr;  ///< In the user's code: the primitive, or the latest call.
  };
  bool record_steps = false;
  /// In order, those of the prelude too.
  std::vector<Step> steps;
  /// A number for each branch taken in the user's code, in order. It depends on the source text alone.
  std::vector<std::uint32_t> branches;
  /// The last condition that the user's code tested.
  Place last_test;
  /// If set, a test in this source is not displaced from `last_test` by one in another.
  const Source* home = nullptr;
  const Place* last_call = nullptr;  ///< In the user's code.
  /// After `OutOfDepth`: what was waiting halfway down the stack, in the user's code if any was near.
  Place midway;
};

/// What the run of a unit has done.
struct Loading {
  std::vector<Value> cells_read;
  std::vector<Value> modules_made;  ///< Those that it has let go of too.
};

class Interpreter;

class Machine {
 public:
  struct Checkpoint {
    Heap::Mark heap;
    std::size_t hashed, escaped, omissions, units;
  };

  /// Runs every unit that is not on demand. The program must outlive the machine.
  /// A definition that is unsupported or too costly becomes `Refused`; one that raises is an `InputError`.
  explicit Machine(const core::Program& program, Limits limits = {});
  Machine(Machine&&) noexcept;
  Machine& operator=(Machine&&) noexcept;
  ~Machine();

  /// The module of a unit, which is run first if it is on demand. It may be `Refused`.
  Value unit(std::uint32_t index);
  /// Runs the unit if it is on demand, and gives what that has done. Throws an `InputError`
  /// if its module reaches an exposed value: see omissions.h.
  Loading load_watching(std::uint32_t index);
  /// Throws an `InputError` if the value is `Refused`, or reaches one that is exposed.
  Value lookup(const core::Symbol& symbol);
  /// The user's top-level definitions that were passed over, in the units that have been run.
  [[nodiscard]] std::vector<Place> passed_over() const;

  /// With no arguments, it returns `function`. A call from a `Native` shares the limits of the outer call.
  Outcome apply(Value function, std::span<const Value> arguments);
  Outcome apply(Value function, std::initializer_list<Value> arguments) {
    return apply(function, std::span(arguments.begin(), arguments.size()));
  }
  /// The outcome, or `Unsupported` if it returns data with a refused part, on which nothing can be judged.
  [[nodiscard]] Outcome known(Outcome outcome) const;

  Heap& heap();
  /// Since the machine was made, in order, with repetitions.
  [[nodiscard]] const std::vector<Hashed>& hashed() const;
  /// All the fuel that calls from outside have used. Rewinding does not give it back.
  [[nodiscard]] std::int64_t work() const;

  [[nodiscard]] Checkpoint checkpoint() const;
  /// Back to the heap, the hashes and the loaded units of that moment. It costs as much as was written since.
  void rewind(const Checkpoint& checkpoint);

  void set_limits(Limits limits);
  /// Calls add to `trace` until it is replaced. It may be null.
  void set_trace(Trace* trace);

 private:
  std::unique_ptr<Interpreter> interpreter_;
};

}  // namespace authcheck::concrete
