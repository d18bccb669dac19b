#include "model/concrete/machine.h"

#include <fmt/format.h>

#include <array>

#include "model/base/override.h"
#include "model/concrete/interpreter.h"

namespace authcheck::concrete {

namespace {

[[noreturn]] void refuse_at(const Refusal& refusal, Place otherwise) {
  throw InputError(refusal.place.source != nullptr ? refusal.place : otherwise,
                   fmt::format("outside the supported OCaml: {}", refusal.cause));
}

}  // namespace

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

Loading Machine::load_watching(std::uint32_t index) {
  Loading loading;
  const Override<Loading*> watching(interpreter_->process_.watch, &loading);
  if (const Refusal* exposure = interpreter_->omissions_.exposure(std::array{unit(index)}))
    refuse_at(*exposure, {});
  return loading;
}

Value Machine::lookup(const core::Symbol& symbol) {
  Value value = unit(symbol.unit);
  for (const std::uint32_t member : symbol.members) {
    if (value.is(Value::Kind::Block)) value = value.field(member);
  }
  const Refusal* refusal = value.refusal();
  if (refusal == nullptr) refusal = interpreter_->omissions_.exposure(std::array{value});
  if (refusal != nullptr) refuse_at(*refusal, symbol.place);
  return value;
}

std::vector<Place> Machine::passed_over() const { return interpreter_->omissions_.places(); }

Outcome Machine::apply(Value function, std::span<const Value> arguments) {
  return interpreter_->apply(function, arguments);
}

Outcome Machine::known(Outcome outcome) const {
  if (!outcome.returned() || interpreter_->process_.heap.mark().refusals == 0) return outcome;
  const auto is_known = [&](Value part) {
    if (const Refusal* refusal = part.refusal())
      outcome = {.kind = Outcome::Kind::Unsupported, .cause = refusal->cause, .place = refusal->place};
    return outcome.returned();
  };
  all_reachable(std::array{outcome.value}, is_known, Reach::DataOnly);
  return outcome;
}

Heap& Machine::heap() { return interpreter_->process_.heap; }

const std::vector<Hashed>& Machine::hashed() const { return interpreter_->process_.hashed; }

std::int64_t Machine::work() const { return interpreter_->work_; }

Machine::Checkpoint Machine::checkpoint() const {
  return {.heap = interpreter_->process_.heap.mark(),
          .hashed = hashed().size(),
          .escaped = interpreter_->process_.escaped.size(),
          .omissions = interpreter_->omissions_.size(),
          .units = interpreter_->loaded_.size()};
}

void Machine::rewind(const Checkpoint& checkpoint) {
  heap().rewind(checkpoint.heap);
  interpreter_->process_.hashed.resize(checkpoint.hashed);
  interpreter_->process_.escaped.resize(checkpoint.escaped);
  interpreter_->omissions_.truncate(checkpoint.omissions);
  for (auto& loaded = interpreter_->loaded_; loaded.size() > checkpoint.units; loaded.pop_back()) {
    interpreter_->units_[loaded.back()] = Value();
  }
}

void Machine::set_limits(Limits limits) { interpreter_->limits_ = limits; }

void Machine::set_trace(Trace* trace) { interpreter_->trace_ = trace; }

}  // namespace authcheck::concrete
