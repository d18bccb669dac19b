#include "obligations/linking/link.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/typing/inclusion.h"
#include "model/typing/substitution.h"
#include "obligations/linking/client.h"

namespace authcheck::obligations {
namespace {

using linking::Client;
using typing::Definition;
using typing::Module;
using typing::Space;
using Exports = std::vector<std::pair<std::string, typing::Value>>;

void check_shape(const Module& functor, const ClientText& client) {
  const Module* module = &functor;
  std::size_t parameters = 0;
  for (; module->kind == Module::Kind::Functor && module->parameter != nullptr; module = module->result)
    ++parameters;
  const Place place = whole(*client.functor);
  if (module->kind == Module::Kind::Opaque) {
    throw InputError(place, module->opaque + " is not in the sources, or is outside the supported OCaml");
  }
  if (parameters == client.uses.size() + 1) return;
  throw InputError(
      place,
      fmt::format(
          "the client takes {} module(s), but is given {}: the backend, and one for each entry of `uses`",
          parameters, client.uses.size() + 1));
}

/// Each value that the client offers, as a use of it by the client's callers. A functor that it offers is
/// applied to a module of which only the signature is known.
void collect_exports(typing::World& world, const Module* module, const std::string& prefix, Place place,
                     Exports& exports) {
  while (module->kind == Module::Kind::Functor) {
    const Module* argument = module->parameter == nullptr
                                 ? nullptr
                                 : typing::instantiate(world, {module->parameter, module->binder});
    module = typing::apply(world, module, argument, place).result;
  }
  if (module->kind == Module::Kind::Opaque)
    world.record(typing::Hazard{.place = place, .what = module->opaque});
  for (const typing::Member& member : module->members.all()) {
    const std::string name = prefix + std::string(member.name);
    const auto* inner = member.as<const Module*>();
    // An alias such as `module L = List` offers nothing of the client's, but `Set.Make (Order)` does.
    if (inner != nullptr && ((*inner)->library.empty() || (*inner)->library.ends_with(".Make")))
      collect_exports(world, *inner, name + ".", member.place, exports);
    const auto* value = member.as<typing::Value>();
    if (value == nullptr) continue;
    world.use(*value, member.place);
    if (!linking::is_builtin(member.place)) exports.emplace_back(name, *value);
  }
}

bool offers_backend(const Module& module) {
  return std::ranges::all_of(std::array{"return", "bind", "unauth", "run"}, [&](const char* name) {
    return module.members.find(Space::Value, name) != nullptr;
  });
}

/// The definitions of the components, and of every backend among the sources, named in the spec or not.
std::vector<const Definition*> roots_of_sides(const typing::Units& units, const Resolved& resolved,
                                              const linking::Dependencies& dependencies) {
  std::vector<const Definition*> roots;
  const auto add_value = [&](const std::string& /*path*/, const typing::Value& value) {
    roots.push_back(dependencies.definition_of(value.origin));
  };
  const auto add_symbol = [&](const core::Symbol& symbol) {
    if (resolved.program.units[symbol.unit].on_demand) roots.push_back(&units.definition(symbol.unit));
    add_value("", *typing::locate(units.module(symbol.unit), Space::Value, symbol.member_text)
                       .value()
                       .member->as<typing::Value>());
  };
  std::set<const Module*> seen;
  const std::function<void(const Module&)> add_backends = [&](const Module& module) {
    if (!seen.insert(&module).second) return;
    if (offers_backend(module)) return linking::for_each_value(module, add_value);
    for (const typing::Member& member : module.members.all()) {
      if (const auto* inner = member.as<const Module*>()) add_backends(**inner);
    }
  };
  for (std::uint32_t unit = 1; unit < units.size(); ++unit) add_backends(units.module(unit));
  for (const Side side : kSides) add_symbol(resolved.backend.kits[side].run);
  for (const Component& component : resolved.components) {
    for (const auto& [type, digest] : component.digests) add_symbol(digest);
    for (const Operation& operation : component.operations) {
      for (const Side side : kSides) {
        if (const auto& code = operation.code[side]) add_symbol(*code);
      }
    }
  }
  return roots;
}

std::optional<Objection> check_state(const Client& client) {
  for (const typing::Use* use : client.reach.uses()) {
    const Definition* definition = client.dependencies.definition_of(use->variable);
    if (definition == nullptr || !client.dependencies.holds_state(*definition) ||
        !client.sides.contains(definition))
      continue;
    return client.object(
        *use,
        fmt::format(
            "{} is state that a backend or a component also reaches, so it may differ between the sides",
            linking::step_of(*use).name),
        "Reach the backend and the components through the functor's parameters alone.");
  }
  return std::nullopt;
}

std::vector<Link::Call> calls_of(const Client& client) {
  std::vector<Link::Call> calls;
  for (const typing::Use* use : client.reach.uses()) {
    const auto [component, operation] = client.parameters.operation(use->variable);
    if (operation == nullptr || std::ranges::count(calls, operation, &Link::Call::operation) != 0) continue;
    const std::vector<Objection::Step> way = client.reach.way_to(use->within);
    calls.push_back({component, operation, way.empty() ? locate(use->place) : way.back().location});
  }
  return calls;
}

std::vector<const Component*> embedded_by(const Client& client) {
  const auto embeds = [&](const typing::Use* use) {
    return client.parameters.kit_name(use->variable) == "Authenticatable.auth";
  };
  std::vector<const Component*> embedded;
  if (std::ranges::none_of(client.reach.uses(), embeds)) return embedded;
  for (const linking::UsedComponent& used : client.parameters.components()) {
    if (!used.digests.empty()) embedded.push_back(used.component);
  }
  return embedded;
}

Link judge(const Client& client, Place place) {
  Link link{.objections = linking::check_vocabulary(client),
            .doubts = linking::find_doubts(client),
            .calls = calls_of(client),
            .embedded = embedded_by(client)};
  const auto add = [&](std::optional<Objection> objection) {
    if (objection) link.objections.push_back(std::move(*objection));
  };
  if (link.objections.empty()) linking::require_supported(client);
  if (link.objections.empty()) add(linking::check_casts(client));
  if (link.objections.empty()) {
    link.objections = linking::check_observations(client, link.assumptions);
    add(linking::check_shared_hashing(client.world, client.parameters, place));
    add(linking::check_handlers(client));
    add(check_state(client));
  }
  if (std::ranges::any_of(client.reach.uses(),
                          [&](const typing::Use* use) { return is_cast(client, *use); })) {
    link.assumptions.emplace_back(
        "callers use the client at the types that it has with each cast read as the identity");
  }
  const auto has_state = [&](const Definition* definition) {
    return client.dependencies.holds_state(*definition);
  };
  if (std::ranges::any_of(client.reach.definitions(), has_state)) {
    link.assumptions.emplace_back("the client's own state is the same on all sides when a run starts");
  }
  for (const auto& [name, value] : client.exports)
    link.offers.push_back({name, typing::Printer()(value.type)});
  return link;
}

Link link_unit(const SpecText& spec, const Resolved& resolved, const ClientText& text, std::uint32_t unit) {
  typing::Units units = resolved.loader->units().transparent();
  typing::World& world = units.world();
  linking::Parameters parameters(units, spec, resolved, text);
  const Place place = whole(*text.functor);
  Exports exports;
  const Definition* root = nullptr;
  try {
    const typing::Defining defining(world, place, false);
    root = defining.definition();
    collect_exports(world, parameters.apply(&units.module(unit), place), "", place, exports);
  } catch (const InputError& error) {
    return {
        .objections = {{error.location(),
                        fmt::format("the client asks more of its parameters than their interfaces give: {}",
                                    error.what()),
                        "Keep auth, m and evi abstract, and ask only for the values of the interfaces.",
                        {}}}};
  }

  const linking::Dependencies dependencies(world);
  const linking::Reach reach(dependencies, {root, &units.definition(unit)});
  const linking::Reach sides(dependencies, roots_of_sides(units, resolved, dependencies));
  Client client{world, parameters, dependencies, reach, sides, std::move(exports), {}};
  linking::for_each_value(units.module(0), [&](const std::string& path, const typing::Value& value) {
    client.library.emplace(value.origin, path);
  });
  Link link = judge(client, place);
  if (auto doubt = linking::find_loading_doubt(resolved, parameters))
    link.doubts.push_back(std::move(*doubt));
  return link;
}

}  // namespace

std::string some_of(std::vector<std::string> names) {
  constexpr std::size_t kShown = 12;
  const std::size_t count = names.size();
  names.resize(std::min(count, kShown));
  return fmt::format("{}{}", fmt::join(names, ", "),
                     count > kShown ? fmt::format(" and {} more", count - kShown) : "");
}

Link link(const SpecText& spec, const Resolved& resolved, const ClientText& client) {
  const LoadedModule module = resolved.loader->add_module(client.functor);
  check_shape(resolved.loader->units().module(module.unit), client);
  try {
    return link_unit(spec, resolved, client, module.unit);
  } catch (const typing::TooLarge&) {
    throw InputError(whole(*client.functor), "the types of this client are too large");
  } catch (const typing::Outside& outside) {
    throw InputError(outside.place, outside.what + " is outside the supported OCaml");
  }
}

}  // namespace authcheck::obligations
