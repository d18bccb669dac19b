#include "model/typing/selection.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/core/models.h"
#include "model/typing/doubt.h"
#include "model/typing/floats.h"

namespace authcheck::typing {
namespace {

template <class Item>
std::optional<std::size_t> position(const std::vector<Item>& items, std::string_view name) {
  const auto found = std::ranges::find(items, name, &Item::name);
  return found == items.end() ? std::nullopt : std::optional<std::size_t>(found - items.begin());
}

Type* fresh_instance(Types& types, const Declaration* declaration) {
  std::vector<Type*> arguments(declaration->parameters.size());
  std::ranges::generate(arguments, [&] { return types.variable(); });
  return types.named(declaration, std::move(arguments));
}

void require_supported(const Declaration& declaration, Place place) {
  if (!declaration.unsupported.empty()) throw Outside{place, std::string(declaration.unsupported)};
}

/// Whether a type without a meaning may have a constructor or a field of this name too, which OCaml would
/// find out of scope. `type t = Other.t = A` is such a type itself.
bool may_have_namesake(Types& types, const Entry& candidate) {
  const Part* part = candidate.member.as<Part>();
  if (part == nullptr) return false;
  const Source* source = part->declaration->place.source;
  return source != nullptr && !source->builtin &&
         types.expand(fresh_instance(types, part->declaration))->kind != Type::Kind::Unknown;
}

/// Where OCaml may know more of the type, a name must have one meaning alone.
void require_certain(Types& types, const Type& expected, const std::vector<Entry>& candidates,
                     const syntax::Path& name) {
  if (is_in_doubt(expected) && (candidates.size() != 1 || may_have_namesake(types, candidates[0]))) {
    const std::string reason = expected.cause != nullptr ? "rests on " + *expected.cause : "is not supported";
    throw Outside{
        .place = name.place, .what = to_string(name) + " of a type that " + reason, .cause = expected.cause};
  }
}

/// A phantom parameter says less once its type is unsealed. Then the scope alone must lead to the same
/// choice.
void agree(World& world, const syntax::Path& name, bool type_is_known, Place chosen) {
  auto& earlier = world.choices->declarations;
  if (!world.transparent() && type_is_known) earlier[&name] = chosen;
  const auto found = world.transparent() && !type_is_known ? earlier.find(&name) : earlier.end();
  if (found == earlier.end() ||
      (found->second.source == chosen.source && found->second.begin == chosen.begin))
    return;
  throw Outside{name.place, to_string(name) + ", whose type only a sealed type tells"};
}

SelectedConstructor instantiate(Types& types, Part part, Place place) {
  require_supported(*part.declaration, place);
  SelectedConstructor selected{.result = fresh_instance(types, part.declaration),
                               .constructor = &part.declaration->constructors[part.index],
                               .declaration = part.declaration};
  for (Type* argument : selected.constructor->arguments) {
    selected.arguments.push_back(types.apply(*selected.result, argument));
  }
  return selected;
}

SelectedConstructor instantiate(Types& types, const Entry& entry, Place place) {
  if (const Part* part = entry.member.as<Part>()) return instantiate(types, *part, place);
  const auto* extension = entry.member.as<Extension>();
  if (extension == nullptr) throw Outside{place, "this constructor"};
  std::vector<Type*> all = extension->arguments;
  all.push_back(extension->result);
  Instance instance;
  all = types.instantiate(all, instance);
  Type* result = all.back();
  all.pop_back();
  return {
      .result = result, .arguments = std::move(all), .extension = entry.path, .origin = extension->origin};
}

const Declaration* choose_record(const Environment& env, const std::vector<const syntax::Path*>& labels,
                                 const Type& expected, bool complete) {
  if (expected.kind == Type::Kind::Named && expected.declaration->kind == Declaration::Kind::Record) {
    return expected.declaration;
  }
  const auto qualified =
      std::ranges::find_if(labels, [](const auto* label) { return !label->modules.empty(); });
  const syntax::Path& first = **(qualified != labels.end() ? qualified : labels.begin());
  const bool all = complete || labels.size() > 1 || is_in_doubt(expected);
  const std::vector<Entry> candidates = find_all(env, Space::Field, first, all);
  require_certain(env.types(), expected, candidates, first);
  if (candidates.empty()) unbound(env, Space::Field, first);
  for (const bool exact : {complete, false}) {
    for (const Entry& candidate : candidates) {
      const Part* part = candidate.member.as<Part>();
      if (part == nullptr || (exact && part->declaration->fields.size() != labels.size())) continue;
      const auto has = [&](const auto* label) {
        return position(part->declaration->fields, label->name).has_value();
      };
      if (std::ranges::all_of(labels, has)) return part->declaration;
    }
  }
  return candidates[0].member.as<Part>()->declaration;
}

SelectedConstructor choose_constructor(const Environment& env, const syntax::Path& name, Type* expected) {
  Types& types = env.types();
  const Type* known = types.expand(expected);
  const Declaration* declaration = known->declaration;
  if (declaration != nullptr && name.modules.empty()) {
    if (const auto index = position(declaration->constructors, name.name)) {
      return instantiate(types, Part{declaration, *index}, name.place);
    }
  }
  const std::vector<Entry> candidates =
      find_all(env, Space::Constructor, name, known->kind != Type::Kind::Variable || is_in_doubt(*known));
  require_certain(types, *known, candidates, name);
  if (candidates.empty()) unbound(env, Space::Constructor, name);
  for (const Entry& candidate : candidates) {
    if (candidates.size() == 1) break;
    SelectedConstructor selected = instantiate(types, candidate, name.place);
    if (types.expand(selected.result)->declaration != declaration) continue;
    if (selected.constructor != nullptr || selected.extension.root != nullptr) return selected;
  }
  return instantiate(types, candidates[0], name.place);
}

}  // namespace

SelectedConstructor select_constructor(const Environment& env, const syntax::Path& name, Type* expected) {
  SelectedConstructor selected = choose_constructor(env, name, expected);
  agree(env.world(), name, env.types().expand(expected)->kind == Type::Kind::Named,
        selected.origin != nullptr ? selected.origin->place : selected.declaration->place);
  if (selected.origin != nullptr) env.world().record(Use{selected.origin, name.place, selected.result});
  return selected;
}

void check_arity(const syntax::Path& name, std::size_t expected, std::size_t given) {
  if (expected == given) return;
  throw InputError(name.place, fmt::format("the constructor {} takes {} argument(s), but is given {}",
                                           to_string(name), expected, given));
}

SelectedRecord select_record(const Environment& env, const std::vector<const syntax::Path*>& labels,
                             Type* expected, bool complete) {
  const Declaration* declaration = choose_record(env, labels, *env.types().expand(expected), complete);
  // A repeated definition stands for the first, so that a polymorphic field has one set of variables.
  const Declaration* first =
      declaration->manifest == nullptr ? nullptr : env.types().expand(declaration->manifest)->declaration;
  if (first != nullptr && first->kind == Declaration::Kind::Record) declaration = first;
  agree(env.world(), *labels[0], env.types().expand(expected)->kind == Type::Kind::Named, declaration->place);
  require_supported(*declaration, labels[0]->place);
  if (is_record_of_floats(env.world(), *declaration)) throw Outside{labels[0]->place, "a record of floats"};
  SelectedRecord selected{fresh_instance(env.types(), declaration), declaration, {}};
  env.types().spend(labels.size() * declaration->fields.size() / 4);
  std::vector<bool> given(declaration->fields.size());
  for (const syntax::Path* label : labels) {
    const auto index = position(declaration->fields, label->name);
    if (!index) {
      throw InputError(label->place,
                       fmt::format("the type {} has no field {}", declaration->name, label->name));
    }
    if (given[*index]) throw InputError(label->place, fmt::format("the field {} occurs twice", label->name));
    given[*index] = true;
    selected.positions.push_back(static_cast<std::uint32_t>(*index));
  }
  for (std::size_t i = 0; complete && i < given.size(); ++i) {
    if (!given[i])
      throw InputError(labels[0]->place, fmt::format("the field {} is missing", declaration->fields[i].name));
  }
  return selected;
}

Instance arguments_of(const SelectedRecord& record) {
  Instance instance;
  for (std::size_t i = 0; i < record.type->parts.size(); ++i) {
    instance.emplace_back(record.declaration->parameters[i], record.type->parts[i]);
  }
  return instance;
}

bool is_polymorphic(const Declaration& record, const Field& field) {
  return std::ranges::any_of(variables_of(field.type), [&](Type* variable) {
    return variable->generic && std::ranges::count(record.parameters, variable) == 0;
  });
}

core::Constructor block_of(const Declaration& record) {
  const bool is_model =
      record.place.source != nullptr && record.place.source->builtin && record.name != "ref";
  if (is_model && record.block_label.empty()) return core::model_constructor(record.fields.back().name);
  return {.tag = record.block_tag, .label = std::string(record.block_label)};
}

}  // namespace authcheck::typing
