#include "obligations/resolve/footprint.h"

#include <algorithm>
#include <set>

#include "model/typing/units.h"
#include "obligations/resolve/schemes.h"

namespace authcheck::obligations {

using concrete::Value;

namespace {

void list_members(const typing::Module& module, Value block, const std::string& prefix,
                  std::set<std::uintptr_t>& seen, std::vector<Offered>& offered) {
  if (!block.is(Value::Kind::Block) || !seen.insert(block.identity()).second) return;
  for (const typing::Member& member : module.members.all()) {
    if (!is_stored(member)) continue;
    const std::string path = prefix + std::string(member.name);
    const Value value = block.field(member.index);
    if (const auto* own = member.as<typing::Value>()) offered.push_back({path, nullptr, own->type, value});
    const auto* inner = member.as<const typing::Module*>();
    if (inner == nullptr || !(*inner)->library.empty()) continue;
    offered.push_back({path, *inner, nullptr, value});
    list_members(**inner, value, path + ".", seen, offered);
  }
}

}  // namespace

Value Footprint::load(concrete::Machine& machine, std::uint32_t unit) {
  const concrete::Heap::Mark before = machine.heap().mark();
  for (const Value cell : machine.load_watching(unit).cells_read) cells_.push_back(cell);
  for (const auto& [field, held] : machine.heap().written_since(before)) written_.insert(field);
  return machine.unit(unit);
}

void Footprint::add(std::span<const Value> roots, const std::function<bool(Value)>& is_apart) {
  writable_.reset();
  for (std::vector<Value> pending(roots.begin(), roots.end()); !pending.empty();) {
    const Value value = pending.back();
    pending.pop_back();
    if (!value || value.is_integer() || value.is(Value::Kind::String) || (is_apart && is_apart(value)))
      continue;
    if (!held_.insert(value.identity()).second) continue;
    objects_.push_back(value);
    if (value.is_mutable()) cells_.push_back(value);
    pending.insert(pending.end(), value.fields().begin(), value.fields().end());
  }
}

std::optional<concrete::Write> Footprint::write_to(Value cell) const {
  if (std::ranges::any_of(cell.fields(), [&](const Value& field) { return written_.contains(&field); }))
    return concrete::Write::Seen;
  if (!holds(cell)) return std::nullopt;
  if (!writable_) writable_ = concrete::writable_cells(objects_);
  const auto found = writable_->find(cell.identity());
  return found == writable_->end() ? std::nullopt : std::optional(found->second);
}

Value Footprint::written_by(const Footprint& writer, concrete::Write least) const {
  const auto found = std::ranges::find_if(cells_, [&](Value cell) { return writer.write_to(cell) >= least; });
  return found == cells_.end() ? Value() : *found;
}

Value peek(concrete::Machine& machine, const core::Symbol& symbol) {
  Value value = machine.unit(symbol.unit);
  for (const std::uint32_t member : symbol.members)
    value = value.is(Value::Kind::Block) ? value.field(member) : value;
  return value;
}

std::vector<core::Symbol> code_of(const Component& component, Side side) {
  std::vector<core::Symbol> code;
  for (const Operation& operation : component.operations) {
    if (const auto& own = operation.code[side]) code.push_back(*own);
  }
  if (side != Side::Verifier) return code;
  for (const auto& [type, digest] : component.digests) code.push_back(digest);
  return code;
}

Sides<std::vector<core::Symbol>> code_beside(const Resolved& resolved, const Component& component) {
  Sides<std::vector<core::Symbol>> all;
  for (const Side side : kSides) {
    std::vector<core::Symbol>& code = all[side] = code_of_schemes(resolved);
    const Kit& kit = resolved.backend.kits[side];
    code.insert(code.end(), {kit.return_, kit.bind, kit.auth, kit.unauth, kit.run});
    for (const auto& [name, combinator] : kit.evidence) code.push_back(combinator);
    for (const auto& [path, kind] : resolved.backend.derived) code.push_back(kit.further.at(path));
    for (const auto& condition : {resolved.backend.stated[side], resolved.backend.stated_jointly}) {
      if (condition) code.push_back(*condition);
    }
    for (Component other : resolved.components) {
      if (other.name == component.name) other.operations.clear();
      std::ranges::copy(code_of(other, side), std::back_inserter(code));
    }
  }
  return all;
}

std::vector<Offered> offered_by_sources(const Resolved& resolved, concrete::Machine& machine) {
  std::vector<Offered> offered;
  std::set<std::uintptr_t> seen;
  const typing::Units& units = resolved.loader->units();
  for (std::uint32_t unit = 0; unit < resolved.program.units.size(); ++unit) {
    const typing::UnitText& text = units.text(unit);
    if (text.structure == nullptr || text.place.source->builtin) continue;
    offered.push_back({text.name, &units.module(unit), nullptr, machine.unit(unit)});
    list_members(units.module(unit), machine.unit(unit), text.name + ".", seen, offered);
  }
  return offered;
}

}  // namespace authcheck::obligations
