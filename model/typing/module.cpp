#include "model/typing/module.h"

#include "model/syntax/literal.h"

namespace authcheck::typing {

std::string_view describe(Space space) {
  constexpr std::array<std::string_view, 6> kNames{"value", "type",   "constructor",
                                                   "field", "module", "module type"};
  return kNames.at(static_cast<std::size_t>(space));
}

bool is_stored(const Member& member) {
  if (const auto* module = member.as<const Module*>()) return (*module)->kind != Module::Kind::Opaque;
  return member.as<Value>() != nullptr || member.as<Extension>() != nullptr;
}

namespace {

/// A type that a later one replaces takes its constructors and fields with it. They come right after it.
std::vector<Member> without_replaced_parts(const std::vector<Member>& members) {
  std::unordered_map<std::string_view, const Member*> types;
  for (const Member& member : members) {
    if (member.space == Space::Type) types[member.name] = &member;
  }
  std::vector<Member> kept;
  bool is_replaced = false;
  for (const Member& member : members) {
    const bool is_part = member.as<Part>() != nullptr;
    if (!is_part) is_replaced = member.space == Space::Type && types[member.name] != &member;
    if (!is_part || !is_replaced) kept.push_back(member);
  }
  return kept;
}

/// Whether an expected type can still select `hidden`. An exception that stays so has no meaning here.
bool stays_behind(const Member& hidden, const Member& last) {
  return hidden.as<Part>() != nullptr || (hidden.space == Space::Constructor && last.as<Part>() != nullptr);
}

}  // namespace

Members::Members(const std::vector<Member>& members) {
  const std::vector<Member> kept = without_replaced_parts(members);
  const auto position = [&](const Member& member) -> std::size_t& {
    return positions_.at(static_cast<std::size_t>(member.space))[member.name];
  };
  std::vector<bool> hides(kept.size());
  for (std::size_t i = 0; i < kept.size(); ++i) {
    hides[i] = !kept[i].history.empty() &&
               positions_.at(static_cast<std::size_t>(kept[i].space)).contains(kept[i].name);
    position(kept[i]) = i;
  }
  std::uint32_t stored = 0;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    std::size_t& last = position(kept[i]);
    const bool is_hidden = last != i;
    if (is_hidden && !stays_behind(kept[i], kept[last])) continue;
    if (is_hidden) hidden_.emplace(kept[i].name, members_.size());
    if (!is_hidden) last = members_.size();
    members_.push_back(kept[i]);
    if (hides[i]) members_.back().meaning = Missing{.reason = kept[i].history};
    if (is_hidden && kept[i].as<Part>() == nullptr) members_.back().meaning = Missing{};
    if (is_stored(members_.back())) members_.back().index = stored++;
  }
}

const Member* Members::find(Space space, std::string_view name) const {
  const auto& positions = positions_.at(static_cast<std::size_t>(space));
  const auto found = positions.find(name);
  return found == positions.end() ? nullptr : &members_[found->second];
}

std::vector<const Member*> Members::hidden(Space space, std::string_view name) const {
  std::vector<const Member*> found;
  for (auto [entry, end] = hidden_.equal_range(name); entry != end; ++entry) {
    if (members_[entry->second].space == space) found.insert(found.begin(), &members_[entry->second]);
  }
  return found;
}

void Members::hide(Space space, std::string_view name) {
  auto& positions = positions_.at(static_cast<std::size_t>(space));
  const std::size_t position = positions.at(name);
  positions.erase(name);
  positions[members_[position].name = kHiddenName] = position;
}

std::optional<Located> locate(const Module& module, Space space, std::string_view path) {
  const std::size_t dot = path.find('.');
  const bool last = dot == std::string_view::npos || !syntax::is_capitalised(path);
  const Member* member = module.members.find(last ? space : Space::Module, last ? path : path.substr(0, dot));
  if (member == nullptr || member->as<Missing>() != nullptr) return std::nullopt;
  if (last) return Located{member, {member->index}};
  std::optional<Located> inner = locate(**member->as<const Module*>(), space, path.substr(dot + 1));
  if (inner) inner->indices.insert(inner->indices.begin(), member->index);
  return inner;
}

std::vector<Member> members_of(std::string_view name, Declaration* declaration) {
  const Place place = declaration->place;
  std::vector<Member> members{{Space::Type, name, place, declaration}};
  for (std::size_t i = 0; i < declaration->constructors.size(); ++i) {
    members.push_back({Space::Constructor, declaration->constructors[i].name, place, Part{declaration, i}});
  }
  for (std::size_t i = 0; i < declaration->fields.size(); ++i) {
    members.push_back({Space::Field, declaration->fields[i].name, place, Part{declaration, i}});
  }
  return members;
}

}  // namespace authcheck::typing
