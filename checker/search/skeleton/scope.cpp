#include "checker/search/skeleton/scope.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/search/explain/names.h"

namespace authcheck::checker::search {

using concrete::Value;
using typing::Space;

namespace {

Value field_of(Value module, std::size_t index) {
  return module && module.is(Value::Kind::Block) && index < module.fields().size() ? module.field(index)
                                                                                   : Value();
}

}  // namespace

HintScope::HintScope(const obligations::SpecText& text, const core::Program& program,
                     const obligations::Operation* operation)
    : copy_(obligations::resolve(text)), units_(copy_.loader->units().transparent()), machine_(program) {
  const typing::Environment visible = units_.environment();
  for (const Space space : {Space::Type, Space::Value, Space::Module}) {
    for (const std::string& name : visible.names(space)) {
      for (const auto& [member, path] : visible.search(space, name).entries) {
        Value value = path.root != nullptr && path.root->unit ? machine_.unit(*path.root->unit) : Value();
        for (const std::uint32_t index : path.members) value = field_of(value, index);
        if (name != "Stdlib") add(member, "", value);
      }
    }
  }
  for (const obligations::Side side : obligations::kSides) {
    const std::optional<core::Symbol> code = operation != nullptr ? operation->code[side] : std::nullopt;
    if (!code || code->module_text.find('(') == std::string::npos) continue;
    const auto own = sides_.emplace(fmt::format("The_{}", name(side)), code->module_text).first;
    add({Space::Module, own->first, {}, &units_.module(code->unit)}, "", machine_.unit(code->unit));
  }
  std::ranges::stable_sort(functions_, {}, [](const Function& one) { return one.path.size(); });
}

void HintScope::add(const typing::Member& member, const std::string& prefix, Value value) {
  if (!is_identifier(member.name)) return;
  const std::string path = prefix + std::string(member.name);
  if (member.space == Space::Value && value && value.is(Value::Kind::Closure))
    functions_.push_back({path, value});
  if (const auto* type = member.as<typing::Declaration*>()) {
    types_.emplace(*type, path);
    // A signature repeats the definition of a type, and so names it.
    if ((*type)->manifest != nullptr && (*type)->kind != typing::Declaration::Kind::Abstract)
      types_.emplace(units_.world().types.expand((*type)->manifest)->declaration, path);
  }
  if (const auto* module = member.as<const typing::Module*>()) {
    for (const typing::Member& inner : (*module)->members.all())
      add(inner, path + ".", typing::is_stored(inner) ? field_of(value, inner.index) : Value());
  }
}

std::string HintScope::modules_for(const std::string& code) const {
  std::string text;
  for (const auto& [name, expression] : sides_) {
    if (code.find(name + ".") != std::string::npos) text += fmt::format("module {} = {}\n", name, expression);
  }
  return text;
}

typing::Type* HintScope::type_at(const Place& place) const {
  for (const typing::Use& use : units_.world().trace->uses) {
    if (use.place.source == place.source && use.place.begin == place.begin && use.place.end == place.end)
      return units_.world().types.expand(use.type);
  }
  return nullptr;
}

std::optional<std::string> HintScope::path_of(const typing::Declaration* declaration) const {
  const auto found = types_.find(declaration);
  return found == types_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::string> HintScope::type_in(const core::Symbol& side, const std::string& name) const {
  const typing::Member* member = units_.module(side.unit).members.find(Space::Type, name);
  const auto* type = member != nullptr ? member->as<typing::Declaration*>() : nullptr;
  return type != nullptr && (*type)->parameters.empty() ? path_of(*type) : std::nullopt;
}

std::optional<std::string> HintScope::spell(typing::Type* type, int depth) const {
  using Kind = typing::Type::Kind;
  constexpr int kDeepest = 6;
  // An abbreviation may be sealed, but a polymorphic variant that recurs has no other name.
  typing::Type* const expanded = units_.world().types.expand(type);
  type = typing::resolve(type);
  if (expanded->kind != Kind::Row || !path_of(type->declaration)) type = expanded;
  if (depth > kDeepest) return std::nullopt;
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < type->parts.size(); ++i) {
    const bool is_bare_tag = type->kind == Kind::Row && !type->tags[i].has_argument;
    const std::optional<std::string> part = is_bare_tag ? "" : spell(type->parts[i], depth + 1);
    if (!part) return std::nullopt;
    parts.push_back(type->kind != Kind::Row
                        ? *part
                        : fmt::format("`{}{}{}", type->tags[i].name, is_bare_tag ? "" : " of ", *part));
  }
  if (type->kind == Kind::Tuple) return fmt::format("({})", fmt::join(parts, " * "));
  if (type->kind == Kind::Row) return fmt::format("[ {} ]", fmt::join(parts, " | "));
  const std::optional<std::string> path =
      type->kind == Kind::Named ? path_of(type->declaration) : std::nullopt;
  if (!path || parts.empty()) return path;
  return fmt::format(fmt::runtime(parts.size() == 1 ? "{} {}" : "({}) {}"), fmt::join(parts, ", "), *path);
}

}  // namespace authcheck::checker::search
