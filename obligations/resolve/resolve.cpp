#include "obligations/resolve/resolve.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/base/spelling.h"
#include "model/prelude/prelude.h"
#include "model/typing/unify.h"
#include "model/typing/units.h"
#include "obligations/resolve/conformance.h"
#include "obligations/resolve/hashes.h"
#include "obligations/resolve/interface.h"
#include "obligations/resolve/kit.h"
#include "obligations/resolve/schemes.h"

namespace authcheck::obligations {
namespace {

using typing::Space;

Backend resolve_backend(Loader& loader, const SpecText& spec) {
  typing::World& world = loader.units().world();
  Backend backend{.builtin = !spec.backend, .max_length = spec.max_length};
  typing::Type* proof = world.types.variable();
  Sides<KitModule> modules;
  if (spec.backend) {
    for (const Side side : kSides) {
      const SourcePtr& text = (*spec.backend)[side];
      modules[side] = {loader.add_module(text), "", whole(*text), proof, !spec.rejects_with.empty()};
    }
  } else {
    const LoadedModule plain = loader.add_hidden_file(prelude::plain_backend());
    modules = {{plain, "Prover."}, {plain, "Verifier."}, {plain, "Ideal."}};
  }
  backend.kits = resolve_kits(loader, modules);
  if (!typing::unify(world.types, proof, world.list_of(world.predefined.string))) {
    GraphBuilder graph(world, {});
    backend.proof = graph.data(proof, backend.kits.prover.run.place);
    backend.types = graph.graph();
  }
  for (const SourcePtr& exception : spec.rejects_with)
    backend.rejects_with.push_back(test_for(loader, *exception));
  if (spec.backend && !spec.clients.empty()) backend.derived = find_derived(loader, modules, backend);
  return backend;
}

/// Its parameters are not checked, since a backend's state may have a type that is sealed.
std::optional<core::Symbol> resolve_condition(Loader& loader, const SourcePtr& text) {
  if (!text) return std::nullopt;
  const core::Symbol symbol = loader.add_value(text);
  typing::World& world = loader.units().world();
  const typing::Member& member =
      *loader.units().module(symbol.unit).members.find(Space::Value, typing::kValueName);
  typing::Type* type = world.types.instantiate(member.as<typing::Value>()->type);
  const Arrows arrows = split_arrows(world.types, type);
  if (arrows.parameters.empty() || !typing::equal(world.types, arrows.result, world.predefined.boolean)) {
    throw InputError(whole(*text), "an invariant is a function that returns a bool, but this has type " +
                                       typing::Printer()(type));
  }
  return symbol;
}

Abstract declare_abstract(typing::World& world) {
  const auto declare = [&](const char* name) {
    return world.declare({.name = name, .parameters = {world.types.generic_variable()}});
  };
  return {declare("auth"), declare("m")};
}

/// One for each of `count` parameters; empty where the function has given it no name.
std::vector<std::string> parameter_names(const typing::Value& value, std::size_t count) {
  std::vector<std::string> names =
      value.origin != nullptr ? value.origin->parameters : std::vector<std::string>();
  names.resize(count);
  return names;
}

class ComponentResolver {
 public:
  ComponentResolver(Loader& loader, const ComponentText& text)
      : loader_(loader),
        world_(loader.units().world()),
        text_(text),
        interface_(read_interface(loader.units().environment(), *text.interface, declare_abstract(world_))),
        graph_(world_, interface_.abstract) {}

  Component run() {
    Component component{.name = text_.name, .types = graph_.graph(), .no_preimage = text_.no_preimage};
    for (const typing::Member& member : interface_.signature->members.all()) read_member(member, component);
    if (component.operations.empty()) throw InputError(whole(*text_.interface), "the interface has no `val`");
    for (const Side side : kSides) {
      if (text_.modules[side]) add_side(side, component);
    }
    for (const Assignment& entry : text_.digests) add_digest(entry, component);
    for (const Assignment& entry : text_.preconditions)
      add_condition(entry, &Operation::precondition, component);
    for (const Assignment& entry : text_.provable_when)
      add_condition(entry, &Operation::provable_when, component);
    for (const SourcePtr& lemma : text_.lemmas) component.lemmas.push_back(read_lemma(lemma));
    return component;
  }

 private:
  void read_member(const typing::Member& member, Component& component) {
    if (const auto* value = member.as<typing::Value>()) {
      const Arrows arrows = split_arrows(world_.types, value->type);
      if (!typing::variables_of(value->type).empty()) {
        throw InputError(member.place, fmt::format("the type of {} has a variable; an operation has one type",
                                                   member.name));
      }
      Operation& operation = component.operations.emplace_back(
          Operation{.name = std::string(member.name), .is_read_whole = text_.is_read_whole});
      for (typing::Type* parameter : arrows.parameters)
        operation.parameters.push_back(graph_.data(parameter, member.place));
      const typing::Type* result = world_.types.expand(arrows.result);
      operation.monadic = result->declaration == interface_.abstract.m;
      operation.result = graph_.data(operation.monadic ? result->parts[0] : arrows.result, member.place);
    } else if (const auto* declaration = member.as<typing::Declaration*>()) {
      if (member.name == "auth" || member.name == "m") {
        throw InputError(member.place,
                         fmt::format("the type {} is given, and cannot be declared", member.name));
      }
      const bool is_data = (*declaration)->parameters.empty() && is_first_order(*declaration);
      if (is_data) graph_.data(world_.types.named(*declaration), member.place);
    } else if (member.as<typing::Part>() == nullptr && member.as<typing::Missing>() == nullptr) {
      throw InputError(member.place, "an interface holds types and `val`s only");
    }
  }

  /// An abbreviation may also name an operation's type, or its result.
  bool is_first_order(const typing::Declaration* declaration) {
    const typing::Type* type = world_.types.expand(world_.types.named(declaration));
    return type->kind != typing::Type::Kind::Arrow && type->declaration != interface_.abstract.m;
  }

  void conform(typing::Type* formal, typing::Type* actual, Place place, const std::string& subject) {
    if (const auto difference = Conformance(world_.types, interface_.abstract).difference(formal, actual)) {
      throw InputError(
          place, fmt::format("{} does not fit the interface of {}: {}", subject, text_.name, *difference));
    }
  }

  void add_side(Side side, Component& component) {
    const Place place = whole(*text_.modules[side]);
    const LoadedModule module = loader_.add_module(text_.modules[side]);
    require_structure(loader_, module, place);
    const typing::Members& members = loader_.units().module(module.unit).members;
    for (const typing::Member& wanted : interface_.signature->members.all()) {
      const typing::Member* own = members.find(wanted.space, wanted.name);
      if (wanted.space != Space::Type || own == nullptr || own->as<typing::Declaration*>() == nullptr)
        continue;
      const auto generic = [&](const typing::Member& member) {
        const typing::Declaration* declaration = *member.as<typing::Declaration*>();
        return world_.types.named(declaration, declaration->parameters);
      };
      conform(generic(wanted), generic(*own), own->place,
              fmt::format("the {}'s type {}", name(side), wanted.name));
    }
    for (Operation& operation : component.operations) {
      operation.code[side] = loader_.find(module, operation.name);
      if (!operation.code[side]) {
        throw InputError(
            place,
            fmt::format("the {}, {}, has no value {}{}", name(side), module.text, operation.name,
                        did_you_mean(operation.name, typing::names_in(loader_.units().module(module.unit),
                                                                      typing::Space::Value))));
      }
      const typing::Member& own = *members.find(Space::Value, operation.name);
      conform(type_of(operation), own.as<typing::Value>()->type, own.place,
              fmt::format("the {}'s {}", name(side), operation.name));
      if (side == Side::Ideal)
        operation.parameter_names = parameter_names(*own.as<typing::Value>(), operation.parameters.size());
    }
  }

  [[nodiscard]] typing::Type* type_of(const Operation& operation) const {
    return interface_.signature->members.find(Space::Value, operation.name)->as<typing::Value>()->type;
  }

  /// A value of the spec, with its type.
  std::pair<core::Symbol, typing::Value> load(const SourcePtr& text) {
    const core::Symbol symbol = loader_.add_value(text);
    const typing::Member& member =
        *loader_.units().module(symbol.unit).members.find(Space::Value, typing::kValueName);
    if (world_.types.expand(member.as<typing::Value>()->type)->kind == typing::Type::Kind::Unknown) {
      throw InputError(whole(*text),
                       text->text + " is not in the sources, or is outside the supported OCaml");
    }
    return {symbol, *member.as<typing::Value>()};
  }

  void add_digest(const Assignment& entry, Component& component) {
    typing::Type* type = read_type(interface_, *entry.key);
    const auto [symbol, value] = load(entry.value);
    conform(world_.types.arrow(type, world_.predefined.string), value.type, whole(*entry.value),
            "this digest function");
    if (!component.digests.emplace(graph_.data(type, whole(*entry.key)), symbol).second) {
      throw InputError(whole(*entry.key), "this type already has a digest function");
    }
  }

  void add_condition(const Assignment& entry, std::optional<core::Symbol> Operation::*slot,
                     Component& component) {
    const auto operation = std::ranges::find(component.operations, entry.key->text, &Operation::name);
    if (operation == component.operations.end()) {
      throw InputError(whole(*entry.key),
                       fmt::format("the interface of {} has no operation {}", text_.name, entry.key->text));
    }
    const auto [symbol, value] = load(entry.value);
    const Arrows arrows = split_arrows(world_.types, type_of(*operation));
    const Arrows own = split_arrows(world_.types, value.type);
    typing::Type* wanted = world_.predefined.boolean;
    for (std::size_t i = arrows.parameters.size(); i-- > 0;) {
      const bool labelled = i < own.labels.size() && own.labels[i] != typing::Label{};
      wanted =
          world_.types.arrow(arrows.parameters[i], wanted, labelled ? arrows.labels[i] : typing::Label{});
    }
    conform(wanted, value.type, whole(*entry.value), "this condition on " + operation->name);
    (*operation).*slot = symbol;
  }

  Lemma read_lemma(const SourcePtr& text) {
    const auto [symbol, value] = load(text);
    typing::Type* type = world_.types.instantiate(value.type);
    // Of `[< ...]`, the largest instance says the most.
    for (typing::Type* variable : typing::variables_of(type)) {
      for (typing::Tag& tag : variable->tags) tag.required = true;
    }
    const Arrows arrows = split_arrows(world_.types, type);
    if (!typing::equal(world_.types, arrows.result, world_.predefined.boolean)) {
      throw InputError(whole(*text), "a lemma is a function that returns a bool, but this has type " +
                                         typing::Printer()(type));
    }
    Lemma lemma{symbol, {}, parameter_names(value, arrows.parameters.size())};
    for (typing::Type* parameter : arrows.parameters)
      lemma.parameters.push_back(graph_.data(parameter, whole(*text)));
    return lemma;
  }

  Loader& loader_;
  typing::World& world_;
  const ComponentText& text_;
  Interface interface_;
  GraphBuilder graph_;
};

/// The expressions of the spec that the goals run. Some are null. A client's casts are judged by linking.
/// Every field is named, so that a new one does not compile until it has been considered here.
std::vector<SourcePtr> code_in(const SpecText& spec) {
  const auto& [sources, build, backend, invariant, components, clients, schemes, assertions, hints,
               rejects_with, max_length] = spec;
  const auto& [of_prover, of_verifier, of_both] = invariant;
  std::vector<SourcePtr> code{of_prover, of_verifier, of_both};
  const auto add_sides = [&](const Sides<SourcePtr>& modules) {
    for (const Side side : kSides) code.push_back(modules[side]);
  };
  if (backend) add_sides(*backend);
  for (const auto& [name, interface, modules, digests, preconditions, provable_when, lemmas, no_preimage,
                    is_read_whole] : components) {
    add_sides(modules);
    for (const auto* entries : {&digests, &preconditions, &provable_when}) {
      for (const Assignment& entry : *entries) code.push_back(entry.value);
    }
    code.insert(code.end(), lemmas.begin(), lemmas.end());
  }
  std::ranges::copy(code_in_schemes(spec), std::back_inserter(code));
  return code;
}

}  // namespace

Resolved resolve(const SpecText& spec, std::shared_ptr<ParseCache> parses) {
  Resolved resolved{.loader = std::make_shared<Loader>(std::move(parses), spec.build)};
  Loader& loader = *resolved.loader;
  for (const SourcePtr& text : code_in(spec)) {
    if (text) loader.foresee(*text);
  }
  loader.add_files(spec.sources);
  require_named_hashes(loader);
  resolved.backend = resolve_backend(loader, spec);
  resolved.backend.stated = {resolve_condition(loader, spec.invariant.prover),
                             resolve_condition(loader, spec.invariant.verifier), std::nullopt};
  resolved.backend.stated_jointly = resolve_condition(loader, spec.invariant.both);
  for (const ComponentText& component : spec.components) {
    loader.units().world().keep(component.interface);
    try {
      resolved.components.push_back(ComponentResolver(loader, component).run());
    } catch (const typing::TooLarge&) {
      throw InputError(whole(*component.interface), "the types of this component are too large");
    }
  }
  resolve_schemes(spec, resolved);
  resolved.program = loader.program();
  return resolved;
}

}  // namespace authcheck::obligations
