#include "obligations/linking/link.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "model/typing/inclusion.h"
#include "model/typing/substitution.h"
#include "obligations/linking/client.h"
#include "obligations/resolve/footprint.h"

namespace authcheck::obligations {
namespace {

using linking::Client;
using linking::Exports;
using typing::Definition;
using typing::Module;
using typing::Space;
using StartUp = linking::Reach::StartUp;
using Roots = std::vector<const Definition*>;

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

/// The variable that a signature shows as this one.
const typing::Variable* behind_signatures(const typing::Trace& trace, const typing::Variable* variable) {
  const auto code = trace.code.find(variable);
  if (code == trace.code.end() || code->second.text.source != nullptr) return variable;
  for (std::size_t i = code->second.begin; i < code->second.end; ++i) {
    if (trace.uses[i].variable != nullptr) return behind_signatures(trace, trace.uses[i].variable);
  }
  return variable;
}

Roots roots_of(const typing::Trace& trace, const typing::Value& value) {
  Roots roots;
  for (const typing::Variable* variable : {value.origin, behind_signatures(trace, value.origin)})
    roots.push_back(trace.defined_in.contains(variable) ? trace.defined_in.at(variable) : nullptr);
  return roots;
}

/// Each value that the client offers, as a use of it by the client's callers. A functor that it offers is
/// applied to a module of which only the signature is known. Those applications are `unlisted`, and so are
/// the values that a library has named.
void collect_exports(typing::World& world, const linking::Parameters& parameters, const Module* module,
                     const std::string& prefix, Place place, Exports& exports, Roots& unlisted) {
  while (module->kind == Module::Kind::Functor) {
    const typing::Defining application(world, place, true);
    unlisted.push_back(application.definition());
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
    if (inner != nullptr && parameters.stand_in(*inner) != nullptr) continue;
    if (inner != nullptr && ((*inner)->library.empty() || (*inner)->library.ends_with(".Make")))
      collect_exports(world, parameters, *inner, name + ".", member.place, exports, unlisted);
    const auto* value = member.as<typing::Value>();
    // To pass a member of a parameter on, as `include K` does, is no use of it.
    if (value == nullptr || parameters.stand_in(behind_signatures(*world.trace, value->origin)) != nullptr)
      continue;
    world.use(*value, member.place);
    if (linking::is_builtin(member.place)) {
      std::ranges::copy(roots_of(*world.trace, *value), std::back_inserter(unlisted));
    } else {
      exports.emplace_back(name, *value);
    }
  }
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

bool may_use(const Client& client, const Roots& roots, const std::function<bool(const typing::Use*)>& test) {
  return std::ranges::count(roots, nullptr) > 0 ||
         std::ranges::any_of(linking::Reach(client.dependencies, roots, StartUp::Always).uses(), test);
}

/// Entries are tried on all values of their types on the ideal side. A cast there could make other values.
bool has_ideal_cast(const Client& client, const typing::Units& units, const Backend& backend) {
  std::vector code{backend.kits.ideal.auth};
  for (const linking::UsedComponent& used : client.parameters.components())
    std::ranges::copy(code_of(*used.component, Side::Ideal), std::back_inserter(code));
  const auto casts = [&](const typing::Use* use) { return is_cast(client, *use); };
  return std::ranges::any_of(client.reach.uses(), casts) ||
         std::ranges::any_of(code, [&](const core::Symbol& one) {
           const auto found = typing::locate(units.module(one.unit), Space::Value, one.member_text);
           return !found ||
                  may_use(client, roots_of(*client.world.trace, *found->member->as<typing::Value>()), casts);
         });
}

/// A caller could write to a cell that it gives or gets, between the client's test and its call.
std::optional<std::vector<Link::Entry>> entries_of(const Client& client, const Roots& unlisted) {
  const auto is_guarded = [&](const typing::Use* use) {
    const Operation* operation = client.parameters.operation(use->variable).second;
    return operation != nullptr && operation->precondition;
  };
  const auto holds_cell = [&](typing::Type* type) {
    return linking::holds(client.world.types, type, linking::is_cell);
  };
  const auto is_label = [](typing::Label label) { return label.kind != typing::Label::Kind::None; };
  std::vector<Link::Entry> entries;
  if (std::ranges::none_of(client.reach.uses(), is_guarded)) return entries;
  if (may_use(client, unlisted, is_guarded)) return std::nullopt;
  for (const auto& [name, value] : client.exports) {
    if (!may_use(client, roots_of(*client.world.trace, value), is_guarded)) continue;
    const Arrows arrows = split_arrows(client.world.types, value.type);
    if (!typing::variables_of(value.type).empty() || std::ranges::any_of(arrows.labels, is_label) ||
        std::ranges::any_of(arrows.parameters, holds_cell) || holds_cell(arrows.result))
      return std::nullopt;
    const typing::Declaration* result = client.world.types.expand(arrows.result)->declaration;
    entries.push_back({name, arrows.parameters.size(), result == client.parameters.abstract().m});
  }
  return entries;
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

/// The rules that need no more than the names that the client uses.
Link judge_names(const Client& client, const Backend& backend) {
  Link link{.objections = linking::check_vocabulary(client),
            .doubts = linking::find_doubts(client),
            .lasting = linking::find_lasting_effects(client),
            .calls = calls_of(client),
            .embedded = embedded_by(client)};
  linking::check_stand_ins(client, backend, link);
  const bool has_digests = std::ranges::any_of(client.parameters.components(),
                                               [](const auto& used) { return !used.digests.empty(); });
  for (const typing::Use* use : client.reach.uses()) {
    const auto own = backend.derived.find(std::string(client.parameters.kit_name(use->variable)));
    if (own == backend.derived.end() || !link.derived.insert(own->first).second) continue;
    if (own->second.is_equality && has_digests)
      link.doubts.push_back(client.object(
          *use, "nothing shows that " + own->first + " is given no value of a type under `digests:`",
          "Compare such values through an operation of their component."));
  }
  return link;
}

Link judge(const Client& client, const Backend& backend, const Roots& unlisted, Place place) {
  Link link = judge_names(client, backend);
  const auto add = [&](std::optional<Objection> objection) {
    if (objection) link.objections.push_back(std::move(*objection));
  };
  if (link.objections.empty()) linking::require_supported(client);
  if (link.objections.empty()) add(linking::check_casts(client));
  if (link.objections.empty()) {
    link.objections = linking::check_observations(client, link.assumptions);
    add(linking::check_shared_hashing(client.world, client.parameters, place));
    add(linking::check_handlers(client));
    linking::check_state(client, place, link);
  }
  if (linking::makes_table(client))
    link.assumptions.emplace_back("nothing outside the sources randomizes Hashtbl, as OCAMLRUNPARAM=R does");
  if (std::ranges::any_of(client.reach.uses(),
                          [&](const typing::Use* use) { return is_cast(client, *use); })) {
    link.assumptions.emplace_back(
        "callers use the client at the types that it has with each cast read as the identity");
  }
  const auto has_state = [&](const Definition* definition) {
    return client.dependencies.holds_state(*definition);
  };
  if (client.sharing.has_cells || std::ranges::any_of(client.reach.definitions(), has_state)) {
    link.assumptions.emplace_back("the client's own state is the same on all sides when a run starts");
  } else {
    link.entries = entries_of(client, unlisted);
  }
  if (client.sharing.has_cells)
    link.assumptions.emplace_back(
        "no backend or component that is hidden, or made after start-up, uses the client's state");
  for (const auto& [name, value] : client.exports)
    link.offers.push_back({name, typing::Printer()(value.type)});
  return link;
}

/// The objections are to code that runs at start-up. Any trial of a client could touch its state, and most do
/// no harm by it. So they are charges only against code that is seen to write to the state, which `direct`
/// reaches.
Link blame_start_up(std::vector<Objection> objections, const Client& direct) {
  if (std::vector<Objection> charges = check_vocabulary(direct); !charges.empty())
    return {.objections = charges};
  for (Objection& doubt : objections)
    doubt.reason = "code that runs at start-up could set the client's state, and in it " + doubt.reason;
  return {.doubts = std::move(objections)};
}

Link link_unit(const SpecText& spec, const Resolved& resolved, const ClientText& text, std::uint32_t unit) {
  typing::Units units = resolved.loader->units().transparent();
  typing::World& world = units.world();
  linking::Parameters parameters(units, spec, resolved, text);
  const Place place = whole(*text.functor);
  Exports exports;
  Roots unlisted;
  const Definition* root = nullptr;
  try {
    const typing::Defining defining(world, place, false);
    root = defining.definition();
    collect_exports(world, parameters, parameters.apply(&units.module(unit), place), "", place, exports,
                    unlisted);
  } catch (const InputError& error) {
    return {.objections = {
                {error.location(),
                 fmt::format("the client asks more of its parameters than their interfaces give: {}",
                             error.what()),
                 "Keep auth, m and evi abstract, and give return, bind, auth and unauth their usual types.",
                 {}}}};
  }

  const linking::Dependencies dependencies(world);
  const auto reach = [&](StartUp start_up) {
    return linking::Reach(dependencies, {root, &units.definition(unit)}, start_up);
  };
  linking::Library library;
  for (std::uint32_t model = 0; model < units.size(); ++model) {
    if (model > 0 && !units.text(model).is_model) continue;
    linking::for_each_value(units.module(model), [&](const std::string& path, const typing::Value& value) {
      if (!path.starts_with("Methods.")) library.emplace(value.origin, path);
    });
  }
  linking::Sharing sharing;
  const auto client = [&](const linking::Reach& extent) {
    return Client{world, parameters, dependencies, extent, sharing, exports, library};
  };
  if (Link own = judge_names(client(reach(StartUp::Never)), resolved.backend); !own.objections.empty())
    return own;

  // Plain data that the machine has worked out in full is the same on every side, whoever has written it.
  sharing = linking::find_sharing(resolved, unit);
  const linking::Reach wide = reach(StartUp::Always);
  const linking::Reach narrow = reach(StartUp::WhereCodeMayHide);
  const bool is_plain =
      sharing.is_settled && count_liberties(client(narrow)) == count_liberties(client(wide));
  const Client whole = client(is_plain ? narrow : wide);
  if (std::vector<Objection> objections = check_vocabulary(whole); !objections.empty())
    return blame_start_up(std::move(objections), client(reach(StartUp::WhereWritten)));
  Link link = judge(whole, resolved.backend, unlisted, place);
  if (link.entries && !link.entries->empty() && has_ideal_cast(whole, units, resolved.backend))
    link.entries.reset();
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
