#include "checker/baseline/members.h"

#include <algorithm>

namespace authcheck::checker::baseline {
namespace {

using concrete::Value;

/// The structure at a path, if it is one, and how the paths of its members start.
std::pair<const typing::Module*, std::string> structure_at(const typing::Units& units, const core::Expr& path,
                                                           std::uint32_t& unit) {
  if (const auto* global = std::get_if<core::Global>(&path.node))
    return {&units.module(unit = global->unit), ""};
  const auto* step = std::get_if<core::Member>(&path.node);
  if (step == nullptr) return {};
  const auto [outer, prefix] = structure_at(units, *step->module, unit);
  if (outer == nullptr) return {};
  for (const typing::Member& member : outer->members.all()) {
    const auto* inner = member.as<const typing::Module*>();
    if (inner != nullptr && member.index == step->index)
      return {*inner, prefix + std::string(member.name) + "."};
  }
  return {};
}

}  // namespace

std::vector<Member> members_of(const typing::Units& units, concrete::Machine& machine, std::uint32_t unit) {
  const bool with_libraries = units.text(unit).place.source->builtin;
  std::vector<Member> found;
  std::set<std::uintptr_t> seen;
  const auto list = [&](const auto& self, const typing::Module& module, Value block,
                        const std::string& prefix) {
    if (!block.is(Value::Kind::Block) || !seen.insert(block.identity()).second) return;
    for (const typing::Member& member : module.members.all()) {
      if (!is_stored(member)) continue;
      const std::string path = prefix + std::string(member.name);
      if (const auto* inner = member.as<const typing::Module*>(); inner == nullptr) {
        found.push_back({path, &member, block.field(member.index)});
      } else if (with_libraries || (*inner)->library.empty()) {
        self(self, **inner, block.field(member.index), path + ".");
      }
    }
  };
  list(list, units.module(unit), machine.unit(unit), "");
  return found;
}

/// Its type may be abstract, and its value may be refused.
bool is_function(const typing::Units& units, const Member& member) {
  const auto* typed = member.member->as<typing::Value>();
  return typed != nullptr &&
         (member.value.is(Value::Kind::Closure) || member.value.is(Value::Kind::Partial) ||
          units.world().types.expand(typed->type)->kind == typing::Type::Kind::Arrow);
}

std::set<std::pair<std::uint32_t, std::string>> modules_named_by(const typing::Units& units,
                                                                 const core::Unit& expression) {
  std::set<std::pair<std::uint32_t, std::string>> modules;
  const auto* structure = std::get_if<core::Structure>(&expression.body->node);
  if (structure == nullptr) return modules;
  for (const core::Item& item : structure->items) {
    for (const core::ExprPtr& path : item.uses) {
      const auto* member = std::get_if<core::Member>(&path->node);
      std::uint32_t unit = 0;
      const auto [module, prefix] = structure_at(units, member != nullptr ? *member->module : *path, unit);
      if (module != nullptr && !units.text(unit).place.source->builtin) modules.emplace(unit, prefix);
    }
  }
  return modules;
}

}  // namespace authcheck::checker::baseline
