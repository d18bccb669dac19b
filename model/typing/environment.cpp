#include "model/typing/environment.h"

#include <fmt/format.h>

#include <array>

#include "model/base/spelling.h"
#include "model/syntax/ast.h"
#include "model/typing/inclusion.h"
#include "model/typing/library.h"
#include "model/typing/library_history.h"
#include "model/typing/risks.h"

namespace authcheck::typing {

struct Environment::Binding {
  Entry entry;
  std::size_t time;
  std::shared_ptr<const Binding> hidden;
};

/// A persistent search tree that branches on the bits of a name's hash.
struct Environment::Node {
  std::size_t hash = 0;
  std::shared_ptr<const Binding> binding;
  std::array<std::shared_ptr<const Node>, 2> children;

  [[nodiscard]] bool holds(std::size_t other, Space space, std::string_view name) const {
    return hash == other && binding->entry.member.space == space && binding->entry.member.name == name;
  }
};

struct Environment::Opened {
  const Module* module;
  tree::Path path;
  Place place;
  std::size_t time;
  std::shared_ptr<const Opened> earlier;
};

namespace {

std::size_t hash_of(Space space, std::string_view name) {
  return std::hash<std::string_view>{}(name) + static_cast<std::size_t>(space);
}

void collect(const Module& module, const tree::Path& path, Space space, std::string_view name, bool all,
             std::vector<Entry>& found) {
  const Member* last = module.members.find(space, name);
  if (last == nullptr) return;
  found.push_back({*last, tree::member_of(path, last->index)});
  if (!all) return;
  for (const Member* member : module.members.hidden(space, name)) found.push_back({*member, {}});
}

/// Follows `.A.b` down from a module, as far as those are its members.
Entry descend(Entry entry, std::string_view path) {
  while (entry.member.as<const Module*>() != nullptr && path.starts_with('.')) {
    const std::string_view name = path.substr(1, path.find('.', 1) - 1);
    path.remove_prefix(1 + name.size());
    const Members& members = module_of(entry)->members;
    const Member* inner = members.find(Space::Module, name);
    if (inner == nullptr) inner = members.find(Space::Value, name);
    if (inner == nullptr) break;
    entry = {*inner, tree::member_of(entry.path, inner->index)};
  }
  return entry;
}

[[noreturn]] void unbound_among(const Environment& env, const std::vector<std::string>& names, Space space,
                                std::string_view name, const syntax::Path& path) {
  constexpr std::size_t kStepsToCompare = 50;
  env.types().spend(kStepsToCompare * names.size());
  throw InputError(path.place, fmt::format("unbound {} {}{}", describe(space), to_string(path),
                                           did_you_mean(name, names)));
}

/// Why a member of the module may have no meaning, for a message. Mostly, its name says enough.
std::string reason_for_gaps(const Module& module) {
  if (!module.absence.empty()) return fmt::format(" ({})", module.absence);
  return module.unlisted && module.library.empty() ? ", which may come from " + module.opaque : "";
}

Entry module_entry(const Module* module) { return {{Space::Module, "", {}, module}, {}}; }

Entry find_outermost(const Environment& env, std::string_view name, Place place) {
  std::vector<Entry> found = env.find(Space::Module, name, place);
  if (found.empty()) return library_module(env.world(), name);
  const Missing* missing = found[0].member.as<Missing>();
  if (missing == nullptr) return std::move(found[0]);
  if (missing->wait != Wait::Never) throw Awaited{std::string(missing->source), place};
  return library_module(env.world(), found[0].member);
}

Entry find_inner(const Environment& env, const Entry& outer, std::string_view name,
                 const syntax::Path& path) {
  const Module* module = module_of(outer);
  const Member* member = module->members.find(Space::Module, name);
  if (member != nullptr && member->as<Missing>() == nullptr) {
    return {*member, tree::member_of(outer.path, member->index)};
  }
  if (member != nullptr) return library_module(env.world(), *member);
  if (!module->partial) unbound_among(env, names_in(*module, Space::Module), Space::Module, name, path);
  if (module->library == "Stdlib") return module_entry(unknown_library(env.world(), name));
  Module* inner = env.world().opaque(fmt::format("the module {} in {}", name, to_string(path)));
  inner->library = module->library;
  inner->absence = module->absence;
  inner->risks = module->risks | risks_by_name(name);
  return module_entry(inner);
}

}  // namespace

void Environment::add(Entry entry) {
  constexpr std::size_t kStepsToBind = 60;
  types().spend(kStepsToBind);
  const Space space = entry.member.space;
  const std::string_view name = entry.member.name;
  const std::size_t hash = hash_of(space, name);
  std::shared_ptr<const Node>* link = &root_;
  for (std::size_t bits = hash;; bits >>= 1U) {
    const auto node = *link ? std::make_shared<Node>(**link) : std::make_shared<Node>();
    *link = node;
    if (!node->binding || node->holds(hash, space, name)) {
      node->hash = hash;
      auto hidden = space == Space::Value ? nullptr : node->binding;
      node->binding = std::make_shared<const Binding>(Binding{std::move(entry), ++clock_, std::move(hidden)});
      return;
    }
    link = &node->children.at(bits & 1U);
  }
}

void Environment::open(const Module* module, tree::Path path, Place place) {
  opened_ = std::make_shared<const Opened>(Opened{module, std::move(path), place, ++clock_, opened_});
}

const Environment::Binding* Environment::bound(Space space, std::string_view name) const {
  const std::size_t hash = hash_of(space, name);
  const Node* node = root_.get();
  for (std::size_t bits = hash; node != nullptr; bits >>= 1U) {
    if (node->holds(hash, space, name)) return node->binding.get();
    node = node->children.at(bits & 1U).get();
  }
  return nullptr;
}

Environment::Found Environment::search(Space space, std::string_view name, bool all) const {
  std::vector<Entry> found;
  const Opened* unlisted = nullptr;
  core::Risks risks;
  const Binding* binding = bound(space, name);
  const Opened* opened = opened_.get();
  const auto is_unsettled = [&] {
    return found.empty() || (found.size() == 1 && !found[0].member.history.empty());
  };
  while ((all || is_unsettled()) && (binding != nullptr || opened != nullptr)) {
    types().spend(2);
    if (binding != nullptr && (opened == nullptr || binding->time > opened->time)) {
      found.push_back(binding->entry);
      binding = binding->hidden.get();
      continue;
    }
    collect(*opened->module, opened->path, space, name, all, found);
    if (is_unsettled() && opened->module->unlisted) {
      unlisted = opened;
      risks |= opened->module->risks;
    }
    opened = opened->earlier.get();
  }
  if (unlisted == nullptr) return {std::move(found)};
  return {std::move(found), unlisted->module, unlisted->place, risks};
}

std::vector<Entry> Environment::find(Space space, std::string_view name, Place place, bool all) const {
  Found found = search(space, name, all);
  if (found.unlisted != nullptr) {
    // The cause is the `open`, however many names it puts in doubt.
    const std::string_view absence = found.unlisted->absence;
    throw Outside{found.opened_at.source != nullptr ? found.opened_at : place,
                  fmt::format("{}, which may come from {}{}", name, found.unlisted->opaque,
                              absence.empty() ? "" : fmt::format(" ({})", absence))};
  }
  if (found.entries.size() > 1 && !found.entries[0].member.history.empty())
    throw Outside{place, fmt::format("the {} {}{}", describe(space), name, found.entries[0].member.history)};
  return std::move(found.entries);
}

std::vector<std::string> Environment::names(Space space) const {
  std::vector<std::string> all;
  for (std::vector<const Node*> pending{root_.get()}; !pending.empty();) {
    const Node* node = pending.back();
    pending.pop_back();
    if (node == nullptr) continue;
    const Member& member = node->binding->entry.member;
    if (member.space == space) all.emplace_back(member.name);
    for (const auto& child : node->children) pending.push_back(child.get());
  }
  for (const Opened* opened = opened_.get(); opened != nullptr; opened = opened->earlier.get()) {
    for (std::string& name : names_in(*opened->module, space)) all.push_back(std::move(name));
  }
  return all;
}

Entry find_qualifier(const Environment& env, const syntax::Path& path) {
  std::optional<Entry> entry;
  for (const syntax::Path::Step& step : path.modules) {
    entry = entry ? find_inner(env, *entry, step.name, path) : find_outermost(env, step.name, path.place);
    for (const syntax::Path& argument : step.arguments) {
      const Module* functor = module_of(*entry);
      entry =
          module_entry(apply(env.world(), functor, module_of(find_module(env, argument)), path.place).result);
    }
  }
  return entry.value();
}

Entry find_module(const Environment& env, const syntax::Path& path) {
  if (path.modules.empty()) return find_outermost(env, path.name, path.place);
  Entry outer = find_qualifier(env, path);
  return path.name.empty() ? outer : find_inner(env, outer, path.name, path);
}

std::vector<Entry> find_all(const Environment& env, Space space, const syntax::Path& path, bool all) {
  if (path.name.starts_with(syntax::kMethodMark))
    return {library_method(env.world(), path.name.substr(syntax::kMethodMark.size()), path.place)};
  std::vector<Entry> found;
  std::string_view library;
  std::string reason;
  bool missing = false;
  if (path.modules.empty()) {
    found = env.find(space, path.name, path.place, all);
  } else {
    const Entry outer = find_qualifier(env, path);
    collect(*module_of(outer), outer.path, space, path.name, all, found);
    missing = found.empty() && module_of(outer)->partial;
    library = module_of(outer)->library;
    reason = reason_for_gaps(*module_of(outer));
  }
  if (const Missing* known = found.empty() ? nullptr : found[0].member.as<Missing>()) {
    missing = true;
    library = known->library;
    if (!known->reason.empty()) reason = known->reason;
  }
  if (missing) {
    if (path.modules.empty()) reason += history_of(env.world().releases, library, path.name);
    throw Outside{path.place, fmt::format("the {} {}{}", describe(space), to_string(path), reason),
                  fmt::format("{}.{}", library, path.name)};
  }
  return found;
}

Entry find(const Environment& env, Space space, const syntax::Path& path) {
  std::vector<Entry> found = find_all(env, space, path, false);
  if (found.empty()) unbound(env, space, path);
  return std::move(found[0]);
}

std::vector<std::string> names_in(const Module& module, Space space) {
  std::vector<std::string> names;
  for (const Member& member : module.members.all()) {
    if (member.space == space) names.emplace_back(member.name);
  }
  return names;
}

void unbound(const Environment& env, Space space, const syntax::Path& path) {
  unbound_among(
      env, path.modules.empty() ? env.names(space) : names_in(*module_of(find_qualifier(env, path)), space),
      space, path.name, path);
}

Entry find_in_prelude(const Environment& env, Space space, std::string_view path, Place place,
                      std::string_view what) {
  const World& world = env.world();
  if (world.prelude != nullptr) {
    if (const auto found = locate(*world.prelude, space, path)) {
      return {*found->member, {world.prelude_unit, found->indices}};
    }
    throw Outside{place, std::string(what)};
  }
  const std::string_view head = path.substr(0, path.find('.'));
  for (const Entry& outer : env.find(head == path ? space : Space::Module, head, place)) {
    Entry inner = descend(outer, path.substr(head.size()));
    if (inner.member.space == space) return inner;
  }
  throw Outside{place, std::string(what)};
}

}  // namespace authcheck::typing
