#include "obligations/linking/reach.h"

#include <algorithm>

#include "obligations/resolve/interface.h"

namespace authcheck::obligations::linking {
namespace {

using typing::Definition;
using Kind = typing::Type::Kind;

constexpr std::size_t kMaxSteps = 12;

/// The prelude keeps no state of its own, and what it makes for a caller shows in a result's type.
bool makes_cell(typing::World& world, const Definition& definition) {
  if (is_builtin(definition.place)) return false;
  if (definition.makes_cell || !definition.hazards.empty()) return true;
  return std::ranges::any_of(definition.uses, [&](std::size_t index) {
    const typing::Use& use = world.trace->uses[index];
    if (use.variable == nullptr || !is_builtin(use.variable->place)) return false;
    typing::Type* result = world.types.expand(use.type);
    while (result->kind == Kind::Arrow) result = world.types.expand(result->parts[1]);
    return holds(world.types, result, is_cell);
  });
}

/// Whether it names a function of the library that takes a cell and gives `()`, as `:=` and `Hashtbl.add` do.
bool names_a_write(typing::World& world, const Definition& definition) {
  return std::ranges::any_of(definition.uses, [&](std::size_t index) {
    const typing::Use& use = world.trace->uses[index];
    if (use.variable == nullptr || !is_builtin(use.variable->place)) return false;
    const Arrows arrows = split_arrows(world.types, use.type);
    return world.types.expand(arrows.result)->declaration == world.predefined.unit->declaration &&
           std::ranges::any_of(arrows.parameters,
                               [&](typing::Type* type) { return is_cell(*world.types.expand(type)); });
  });
}

bool is_plain(const typing::Type& type) {
  const typing::Declaration* declaration = type.declaration;
  if (declaration == nullptr)
    return type.kind != Kind::Arrow && type.kind != Kind::Unknown && type.kind != Kind::Variable;
  return declaration->kind != typing::Declaration::Kind::Extensible && declaration->unsupported.empty() &&
         (declaration->kind != typing::Declaration::Kind::Abstract || declaration->place.source == nullptr ||
          (is_builtin(declaration->place) && declaration->name != "Obj.t"));
}

/// The types that a value of `root` may hold, one by one.
class Parts {
 public:
  Parts(typing::Types& types, typing::Type* root) : types_(types), pending_{root} {}

  const typing::Type* next() {
    while (!pending_.empty()) {
      typing::Type* type = types_.expand(pending_.back());
      pending_.pop_back();
      if (!seen_.insert(type).second) continue;
      const auto parameter = arguments_.find(type);
      if (parameter == arguments_.end()) return open(*type), type;
      add(parameter->second);
    }
    return nullptr;
  }

 private:
  void add(const std::vector<typing::Type*>& types) {
    pending_.insert(pending_.end(), types.begin(), types.end());
  }

  /// The argument of a type whose definition is known counts only once that definition shows its parameter.
  void open(const typing::Type& type) {
    const typing::Declaration* declaration = type.declaration;
    if (declaration == nullptr) return type.kind == Kind::Arrow ? void() : add(type.parts);
    const bool is_known = declaration->unsupported.empty() &&
                          (!declaration->fields.empty() || !declaration->constructors.empty());
    for (std::size_t i = 0; i < type.parts.size(); ++i) {
      typing::Type* parameter = typing::resolve(declaration->parameters[i]);
      arguments_[parameter].push_back(type.parts[i]);
      if (!is_known || seen_.contains(parameter)) pending_.push_back(type.parts[i]);
    }
    if (!seen_.insert(declaration).second) return;
    if (declaration->private_manifest != nullptr) pending_.push_back(declaration->private_manifest);
    for (const typing::Field& field : declaration->fields) pending_.push_back(field.type);
    for (const typing::Constructor& constructor : declaration->constructors) add(constructor.arguments);
  }

  typing::Types& types_;
  std::vector<typing::Type*> pending_;
  std::unordered_set<const void*> seen_;
  std::unordered_map<const typing::Type*, std::vector<typing::Type*>> arguments_;  ///< By parameter.
};

}  // namespace

bool is_cell(const typing::Type& type) {
  return type.kind == Kind::Unknown || (type.declaration != nullptr && has_mutable_field(*type.declaration));
}

bool holds(typing::Types& types, typing::Type* type, const std::function<bool(const typing::Type&)>& test) {
  Parts parts(types, type);
  while (const typing::Type* part = parts.next()) {
    if (test(*part)) return true;
  }
  return false;
}

Dependencies::Dependencies(typing::World& world) : world_(world), trace_(*world.trace) {
  for (const Definition& definition : trace_.definitions) {
    for (const Edge& edge : needs(definition)) needed_by_[edge.target].push_back(&definition);
  }
  std::unordered_set<const Definition*> allocating;
  for (const Definition& definition : trace_.definitions) {
    if (makes_cell(world, definition) && allocating.insert(&definition).second)
      dependants(&definition, allocating);
  }
  for (const Definition* definition : allocating) {
    if (!definition->computes) continue;
    const auto binds = [&](const std::function<bool(const typing::Type&)>& test) {
      return std::ranges::any_of(definition->types,
                                 [&](typing::Type* type) { return holds(world.types, type, test); });
    };
    const bool hides_code = binds(std::not_fn(is_plain));
    if (hides_code || binds(is_cell)) stateful_.emplace(definition, hides_code);
  }
}

const Definition* Dependencies::definition_of(const typing::Variable* variable) const {
  const auto found = trace_.defined_in.find(variable);
  return found == trace_.defined_in.end() ? nullptr : found->second;
}

std::vector<Dependencies::Edge> Dependencies::needs(const Definition& definition) const {
  std::vector<Edge> edges;
  for (const Definition* child : definition.children) {
    if (!is_builtin(child->place)) edges.push_back({child, nullptr});
  }
  for (const std::size_t index : definition.uses) {
    const typing::Use& use = trace_.uses[index];
    if (const Definition* target = definition_of(use.variable)) edges.push_back({target, &use});
  }
  return edges;
}

std::vector<const Definition*> Dependencies::users(const Definition* definition) const {
  const auto entry = needed_by_.find(definition);
  return entry == needed_by_.end() ? std::vector<const Definition*>() : entry->second;
}

std::vector<const Definition*> Dependencies::writers(const Definition* definition) const {
  std::vector<const Definition*> found = users(definition);
  std::erase_if(found, [&](const Definition* user) { return !names_a_write(world_, *user); });
  return found;
}

std::vector<const Definition*> Dependencies::dependants(const Definition* definition,
                                                        std::unordered_set<const Definition*>& found) const {
  std::vector<const Definition*> added;
  for (std::size_t next = 0;; definition = added[next++]) {
    for (const Definition* dependant : users(definition)) {
      if (found.insert(dependant).second) added.push_back(dependant);
    }
    if (next == added.size()) return added;
  }
}

Reach::Reach(const Dependencies& dependencies, const std::vector<const Definition*>& roots,
             StartUp start_up) {
  const auto enter = [&](const Definition* definition, Entrance entrance) {
    if (definition != nullptr && entrances_.emplace(definition, entrance).second)
      order_.push_back(definition);
  };
  for (const Definition* root : roots) enter(root, {});
  std::unordered_set<const Definition*> touching;
  for (std::size_t next = 0; next < order_.size();) {
    const Definition* definition = order_[next++];
    for (const std::size_t index : definition->uses) uses_.push_back(&dependencies.trace().uses[index]);
    for (const Dependencies::Edge& edge : dependencies.needs(*definition))
      enter(edge.target, {definition, edge.use});
    if (start_up == StartUp::Never || !dependencies.holds_state(*definition)) continue;
    if (start_up == StartUp::WhereCodeMayHide && !dependencies.may_hide_code(*definition)) continue;
    for (const Definition* other : start_up == StartUp::WhereWritten
                                       ? dependencies.writers(definition)
                                       : dependencies.dependants(definition, touching)) {
      if (other->computes) enter(other, {definition, nullptr});
    }
  }
}

std::vector<Objection::Step> Reach::way_to(const Definition* definition) const {
  std::vector<Objection::Step> steps;
  for (; definition != nullptr && steps.size() < kMaxSteps; definition = entrances_.at(definition).from) {
    const typing::Use* use = entrances_.at(definition).use;
    const bool is_export = use != nullptr && use->place.begin == use->variable->place.begin;
    if (use != nullptr && !is_export && !is_builtin(use->place)) steps.insert(steps.begin(), step_of(*use));
  }
  return steps;
}

Objection::Step step_of(const typing::Use& use) {
  const std::string name = use.variable != nullptr ? std::string(use.variable->name) : "a polymorphic value";
  const Place& place = use.place;
  if (place.source == nullptr) return {name, {}};
  const std::string text = place.source->text.substr(place.begin, place.end - place.begin);
  return {text.ends_with("." + name) ? text : name, locate(place)};
}

}  // namespace authcheck::obligations::linking
