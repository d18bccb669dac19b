// Units and structures. While a unit is run, a definition without a meaning spoils only what it could affect.

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "model/base/override.h"
#include "model/concrete/interpreter.h"
#include "model/concrete/primitives/primitives.h"
#include "model/concrete/show.h"
#include "model/concrete/writes.h"
#include "model/core/inspect.h"

namespace authcheck::concrete {
namespace {

constexpr const char* kOpenOrder =
    "a top-level definition that depends on which operand is evaluated first, which OCaml does not say";
/// How the prelude's refusals start when an immutable value would change. No spoilt cell can allow for that.
constexpr std::string_view kWriteToImmutable = "writing to ";

bool is_fault(Outcome::Kind kind) { return kind == Outcome::Kind::Raised || kind == Outcome::Kind::Misused; }

bool is_spoilt(Value cell) { return std::ranges::all_of(cell.fields(), &Value::refusal); }

}  // namespace

Value Interpreter::unit(std::uint32_t index) {
  if (units_.size() <= index) units_.resize(program_.units.size());
  if (units_[index]) return units_[index];

  const core::Unit& code = program_.units[index];
  const bool outermost = depth_ == 0;
  if (outermost) refill();
  Value* const base = top_;
  const bool was_loading = std::exchange(process_.loading, true);
  const Override unguarded(is_under_handler_, false);
  const std::uint64_t doubts = process_.order.doubts;
  const Heap::Mark before = process_.heap.mark();
  Value module;
  std::vector<Value> slots;
  if (has_room(code.frame_size)) {
    top_ = std::fill_n(top_, code.frame_size, Value());
    module = evaluate(*code.body, {base, Value()});
    if (!module) slots.assign(base, base + code.frame_size);
  }
  if (code.is_aside && !process_.heap.restore(before, module ? module : Value::unit()))
    module =
        process_.unsupported("an expression of the spec that changes a cell of the program, and uses it");
  process_.loading = was_loading;
  if (!was_loading) process_.order.forget();
  top_ = base;
  if (!module && !outermost) return {};
  if (!module && is_fault(process_.stop.kind)) {
    const Place place = process_.stop.place.source != nullptr ? process_.stop.place : code.body->place;
    throw InputError(place, fmt::format("the top level of {} {}", code.name, describe(process_.stop)));
  }
  if (outermost && process_.order.doubts != doubts)
    throw InputError(code.body->place, fmt::format("outside the supported OCaml: {}", kOpenOrder));
  if (!module) {
    module = refusal();
    pass_over({code.body.get(), std::move(slots), module}, true);
  }
  loaded_.push_back(index);
  return units_[index] = module;
}

Value Interpreter::structure(const core::Structure& module, Frame frame) {
  for (const core::Item& item : module.items) {
    if (!run_item(item, frame)) return {};
  }
  static const core::Constructor kModule{};
  Object& block = process_.heap.allocate(Value::Kind::Block, module.members.size());
  block.constructor = &kModule;
  const Value made = fill(block, 0, module.members, frame);
  if (made && process_.watch != nullptr) process_.watch->modules_made.push_back(made);
  return made;
}

/// Whether evaluation goes on.
bool Interpreter::run_item(const core::Item& item, Frame frame) {
  // The items of a module that is made by a function share the budget of the definition that calls it.
  const bool has_own_budget = process_.loading && !frame.closure;
  if (has_own_budget) refill();
  const std::uint64_t doubts = process_.order.doubts;
  const Heap::Mark before = process_.heap.mark();
  if (act(item, frame)) {
    if (process_.loading && process_.heap.mark().writes != before.writes) omissions_.review();
    if (process_.order.doubts == doubts) return true;
    process_.unsupported(kOpenOrder);
  }
  const Outcome::Kind kind = process_.stop.kind;
  if (process_.loading && process_.stop.cause.starts_with(kWriteToImmutable))
    throw InputError(item.action->place, fmt::format("outside the supported OCaml: {}", process_.stop.cause));
  // A program may get past a definition that raises, if that is caught.
  if (is_fault(kind) || is_under_handler_) return false;
  if (!has_own_budget && !(process_.loading && kind == Outcome::Kind::Unsupported)) return false;

  // Inside an operand, a doubt may concern what another operand has computed, so it stands.
  if (!process_.order.in_operand()) process_.order.doubts = doubts;
  blame(item.action->place);
  const Value refused = refusal();
  if (has_own_budget) refill();
  std::vector<Value> roots = used_by(item, frame);
  // The part that did run may have taken hold of a value, and cut the way to it.
  for (const auto& [field, held] : process_.heap.written_since(before)) roots.push_back(held);
  pass_over({.code = item.action.get(),
             .held = std::move(roots),
             .refused = refused,
             .is_dormant = item.is_dormant},
            item.is_dormant || !item.defines.empty());
  for (const core::Slot slot : item.defines) frame.slots[slot] = refused;
  return true;
}

/// What is computed from an exposed value is in doubt too.
Value Interpreter::act(const core::Item& item, Frame frame) {
  if (process_.loading && omissions_.exposes_any() && !item.is_dormant && !core::only_builds(*item.action)) {
    const std::vector<Value> used = used_by(item, frame);
    const Refusal* exposure = omissions_.exposure(*item.action);
    if (exposure == nullptr) exposure = omissions_.exposure(used);
    if (exposure != nullptr) return process_.misused(process_.heap.refused(*exposure), "");
  }
  return evaluate(*item.action, frame);
}

std::vector<Value> Interpreter::used_by(const core::Item& item, Frame frame) {
  std::vector<Value> values;
  values.reserve(item.uses.size());
  for (const core::ExprPtr& path : item.uses) values.push_back(evaluate(*path, frame));
  return values;
}

/// Allows for all that the code could do with what it holds. It keeps no cell unless it writes or `binds` a
/// name.
void Interpreter::pass_over(Omissions::Omission omission, bool binds) {
  const Value refused = omission.refused;
  std::vector<Value> roots = omission.held;
  const bool writes = omission.writes = !omission.is_dormant && may_write(roots, *omission.code);
  omissions_.add(std::move(omission));
  std::vector<Value>& escaped = process_.escaped;
  const std::size_t earlier = escaped.size();
  // It may come by an escaped cell through a refused value, or through the state of a library.
  if (writes) std::ranges::remove_copy_if(escaped, std::back_inserter(roots), is_spoilt);
  std::vector<Value> objects;
  all_reachable(roots, [&](Value found) {
    objects.push_back(found);
    if (found.is_mutable()) escaped.push_back(found);
    return true;
  });
  for (const Value cell : std::span(escaped).subspan(writes ? 0 : earlier)) {
    process_.read(cell);
    if (writes) process_.order.write(cell);
  }
  if (!writes && !binds) escaped.resize(earlier);
  if (!writes) return;
  const auto writable = writable_cells(objects, roots);
  for (const Value cell : std::span(escaped).subspan(earlier)) {
    if (!writable.contains(cell.identity())) continue;
    for (std::size_t i = 0; i < cell.fields().size(); ++i) process_.heap.set_field(cell, i, refused);
  }
  omissions_.review();
}

/// Why the process stopped, as a value.
Value Interpreter::refusal() {
  const Outcome& stop = process_.stop;
  const bool too_costly = stop.kind != Outcome::Kind::Unsupported;
  return process_.heap.refused(
      {.cause = too_costly ? fmt::format("a top-level definition that is too costly ({})", stop.cause)
                           : std::string(stop.cause),
       .place = stop.place});
}

void Interpreter::refill() {
  process_.fuel = limits_.fuel;
  process_.memory_end = process_.heap.allocated() + limits_.memory;
}

}  // namespace authcheck::concrete
