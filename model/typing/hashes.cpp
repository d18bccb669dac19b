#include "model/typing/hashes.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/base/reversed.h"
#include "model/typing/patterns.h"
#include "model/typing/unify.h"

namespace authcheck::typing {
namespace {

bool defines_value(const syntax::StructureItem& item, std::string_view name) {
  if (const auto* external = std::get_if<syntax::item::External>(&item.node))
    return external->name.text == name;
  const auto* let = std::get_if<syntax::item::Let>(&item.node);
  return let != nullptr && std::ranges::any_of(let->bindings, [&](const syntax::Binding& binding) {
           return std::ranges::count(syntax::bound_values(*binding.pattern), name, &syntax::Name::text) != 0;
         });
}

const syntax::StructureItem* find_definition(const syntax::Structure& items, std::string_view path) {
  const std::size_t dot = path.find('.');
  for (const syntax::StructureItem& item : reversed(items)) {
    if (defines_value(item, path)) return &item;
    const auto* binding = std::get_if<syntax::item::ModuleBinding>(&item.node);
    if (binding == nullptr || binding->name.text != path.substr(0, dot)) continue;
    const syntax::Module* module = binding->module.get();
    while (const auto* sealed = std::get_if<syntax::module_expr::Constraint>(&module->node))
      module = sealed->module.get();
    const auto* inner = std::get_if<syntax::module_expr::Struct>(&module->node);
    return inner != nullptr ? find_definition(inner->items, path.substr(dot + 1)) : nullptr;
  }
  return nullptr;
}

}  // namespace

void find_named_hashes(World& world, std::string_view module, const syntax::Structure& items) {
  for (const NamedHash& hash : world.hashes) {
    // The name of a wrapped library comes first, unless the spec opens it.
    for (const std::string_view name : {module, module.substr(module.find('.') + 1)}) {
      const std::string_view path = hash.path->text;
      if (!path.starts_with(fmt::format("{}.", name))) continue;
      if (const auto* item = find_definition(items, path.substr(name.size() + 1)))
        world.hash_definitions.emplace(item, &hash);
    }
  }
}

LocalBinding bind_named_hash(const Environment& env, const NamedHash& hash) {
  World& world = env.world();
  const std::string_view path = hash.path->text;
  const Place place{hash.path.get(), 0, static_cast<std::uint32_t>(path.size())};
  const Member defined = env.find(Space::Value, path.substr(path.rfind('.') + 1), place).at(0).member;
  Type* type = world.types.arrow(world.predefined.string, world.predefined.string);
  Type* own = defined.as<Value>()->type;
  if (!unify(world.types, world.types.instantiate(own), type)) {
    throw InputError(
        place, fmt::format("a function under `hashes` has type string -> string, but {} has type {}", path,
                           Printer()(own)));
  }
  const Bound bound{&world.new_variable({defined.name, defined.place}), type};
  Defining(world, defined.place, true).binds(bound.variable, type);
  const Variable* data = world.variable("data", place);
  const tree::Operate call{
      core::Primitive::Hash,
      {tree::make(core::String{std::string(path)}, place),
       tree::make(core::Integer{static_cast<std::int64_t>(hash.width), ""}, place), tree::use(data, place)}};
  return {bound.variable,
          tree::make(tree::Function{std::string(path), {data}, tree::make(call, place)}, place),
          entry_of(bound)};
}

}  // namespace authcheck::typing
