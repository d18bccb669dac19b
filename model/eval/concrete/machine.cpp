#include "model/eval/concrete/machine.h"

#include <fmt/format.h>

#include "model/base/override.h"
#include "model/eval/concrete/interpreter.h"

namespace authcheck::concrete {

Machine::Machine(const core::Program& program, Limits limits)
    : interpreter_(std::make_unique<Interpreter>(program, limits)) {
  for (std::uint32_t i = 0; i < program.units.size(); ++i) {
    if (!program.units[i].on_demand) interpreter_->unit(i);
  }
}

Machine::Machine(Machine&&) noexcept = default;
Machine& Machine::operator=(Machine&&) noexcept = default;
Machine::~Machine() = default;

Value Machine::unit(std::uint32_t index) { return interpreter_->unit(index); }

std::vector<Value> Machine::load_watching(std::uint32_t index) {
  std::vector<Value> cells;
  const Override<std::vector<Value>*> watching(interpreter_->process_.cells_read, &cells);
  unit(index);
  return cells;
}

Value Machine::lookup(const core::Symbol& symbol) {
  Value value = unit(symbol.unit);
  for (const std::uint32_t member : symbol.members) {
    if (value.is(Value::Kind::Block)) value = value.field(member);
  }
  if (const Refusal* refusal = value.refusal()) {
    throw InputError(refusal->place.source != nullptr ? refusal->place : symbol.place,
                     fmt::format("outside the supported OCaml: {}", refusal->cause));
  }
  return value;
}

Outcome Machine::apply(Value function, std::span<const Value> arguments) {
  return interpreter_->apply(function, arguments);
}

Heap& Machine::heap() { return interpreter_->process_.heap; }

const std::vector<Hashed>& Machine::hashed() const { return interpreter_->process_.hashed; }

std::int64_t Machine::work() const { return interpreter_->work_; }

Machine::Checkpoint Machine::checkpoint() const {
  return {.heap = interpreter_->process_.heap.mark(),
          .hashed = hashed().size(),
          .units = interpreter_->loaded_.size()};
}

void Machine::rewind(const Checkpoint& checkpoint) {
  heap().rewind(checkpoint.heap);
  interpreter_->process_.hashed.resize(checkpoint.hashed);
  for (auto& loaded = interpreter_->loaded_; loaded.size() > checkpoint.units; loaded.pop_back()) {
    interpreter_->units_[loaded.back()] = Value();
  }
}

void Machine::set_limits(Limits limits) { interpreter_->limits_ = limits; }

void Machine::set_trace(Trace* trace) { interpreter_->trace_ = trace; }

}  // namespace authcheck::concrete
