#include "obligations/linking/parameters.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "model/syntax/parser.h"
#include "model/typing/inclusion.h"
#include "model/typing/signatures.h"
#include "obligations/linking/sharing.h"
#include "obligations/resolve/kit_types.h"

namespace authcheck::obligations::linking {
namespace {

using typing::Declaration;
using typing::Member;
using typing::Module;
using typing::Space;

/// The built-in backend defines these from `bind` and `return`, as a client could.
constexpr std::string_view kDerived = R"(
    val ( >>= ) : 'a m -> ('a -> 'b m) -> 'b m
    val ( let* ) : 'a m -> ('a -> 'b m) -> 'b m
    val ( let+ ) : 'a m -> ('a -> 'b) -> 'b m
    val map : ('a -> 'b) -> 'a m -> 'b m)";

std::string kit_signature(const Backend& backend) {
  const Kit& kit = backend.kits.verifier;
  std::string combinators;
  for (const auto& [name, symbol] : kit.evidence)
    combinators += fmt::format("val {} : {}\n", name, type_of_combinator(name, kit.arities.at(name)));
  std::string derived(backend.builtin ? kDerived : "");
  int number = 0;
  for (const auto& [name, kind] : backend.derived)
    derived += fmt::format("val further{} : {}\n", number++, kind.type);
  return fmt::format(R"(
    type 'a auth
    type 'a m
    val return : 'a -> 'a m
    module Authenticatable : sig
      type 'a evi
      {}
    end
    val auth : 'a Authenticatable.evi -> 'a -> 'a auth
    val unauth : 'a Authenticatable.evi -> 'a auth -> 'a m
    val bind : 'a m -> ('a -> 'b m) -> 'b m
    {})",
                     combinators, derived);
}

/// They are the last members. A name may be an operator, so it is not parsed.
const Module* with_further_names(typing::World& world, const Module* kit, const Backend& backend) {
  std::vector<Member> members = kit->members.all();
  auto member = members.end() - std::ssize(backend.derived);
  for (const auto& [name, kind] : backend.derived) (member++)->name = world.keep(name);
  return world.structure(members);
}

const Module* with_synonyms(typing::World& world, const Module* kit, const Resolved& resolved) {
  std::vector<Member> members = kit->members.all();
  for (const auto& [name, meaning] : find_synonyms(resolved)) {
    std::erase_if(members, [&, &own = name](const Member& one) {
      return one.space == Space::Value && one.name == own;
    });
    members.emplace_back(*kit->members.find(Space::Value, meaning)).name = world.keep(name);
  }
  return world.structure(members);
}

}  // namespace

void for_each_value(const Module& module,
                    const std::function<void(const std::string&, const typing::Value&)>& visit,
                    const std::string& prefix) {
  for (const Member& member : module.members.all()) {
    if (const auto* value = member.as<typing::Value>()) visit(prefix + std::string(member.name), *value);
    if (const auto* inner = member.as<const Module*>())
      for_each_value(**inner, visit, prefix + std::string(member.name) + ".");
  }
}

Parameters::Parameters(typing::Units& units, const SpecText& spec, const Resolved& resolved,
                       const ClientText& client)
    : world_(units.world()) {
  const Source& text = world_.keep(Source{"the Authentikit interface", kit_signature(resolved.backend)});
  kit_ = typing::translate(units.prelude(), world_.keep(syntax::parse_signature(text)));
  kit_ = with_further_names(world_, kit_, resolved.backend);
  for_each_value(
      *kit_, [&](const std::string& path, const typing::Value& value) { kit_names_[value.origin] = path; });
  kit_ = with_synonyms(world_, kit_, resolved);
  abstract_ = {*kit_->members.find(Space::Type, "auth")->as<Declaration*>(),
               *kit_->members.find(Space::Type, "m")->as<Declaration*>()};

  for (const std::string& name : client.uses) {
    const auto found = std::ranges::find(spec.components, name, &ComponentText::name);
    if (found == spec.components.end())
      throw InputError(whole(*client.functor), "there is no component " + name);
    const Interface interface = read_interface(units.environment(), *found->interface, abstract_);
    UsedComponent used{&resolved.components.at(found - spec.components.begin()), &*found,
                       interface.signature};
    for (const Assignment& entry : found->digests)
      used.digests.emplace_back(read_type(interface, *entry.key), entry.value->text);
    for (const Operation& operation : used.component->operations) {
      const Member* member = used.signature->members.find(Space::Value, operation.name);
      operations_[member->as<typing::Value>()->origin] = {used.component, &operation};
    }
    components_.push_back(std::move(used));
  }
}

const Module* Parameters::adapted(const Module* actual, const Module& functor, const std::string& owner) {
  typing::Substitution substitution(world_, functor.binder);
  return adapt(world_, actual, functor.parameter, functor.binder, substitution, owner, stand_ins_);
}

const Module* Parameters::argument_for(UsedComponent& used, const Module& functor) {
  const Module* formal = functor.parameter;
  if (formal == nullptr || formal->kind != Module::Kind::Functor)
    return adapted(used.signature, functor, used.text->name);
  if (formal->parameter == nullptr || formal->result == nullptr) return used.signature;

  // As a functor, the component exists for the one backend on which it is checked.
  Module component{.kind = Module::Kind::Functor, .parameter = formal->parameter, .binder = formal->binder};
  used.as_functor = true;
  component.expand = [this, &used, formal](const Module* argument, Place place) {
    if (typing::identity(argument) != kit_) {
      throw InputError(place, fmt::format("the component {} is applied to a module that is not the backend",
                                          used.text->name));
    }
    typing::Substitution substitution(world_, formal->binder);
    substitution.identify(formal->parameter, argument, formal->binder);
    return adapt(world_, used.signature, formal->result, formal->binder, substitution, used.text->name,
                 stand_ins_);
  };
  return world_.new_module(std::move(component));
}

const Module* Parameters::apply(const Module* functor, Place place) {
  const auto where = [&](const Module* next) { return next->place.source != nullptr ? next->place : place; };
  const Module* kit = adapted(kit_, *functor, "");
  // A signature that has another idea of these is not one of Authentikit.
  for (const auto& [member, stand_in] : stand_ins_) {
    if (std::ranges::count(std::array{"return", "bind", "auth", "unauth"}, stand_in.path) == 0) continue;
    throw InputError(stand_in.place, fmt::format("{} has type {}", stand_in.path, stand_in.misfit));
  }
  const Module* module = typing::apply(world_, functor, kit, where(functor)).result;
  for (UsedComponent& used : components_) {
    module = typing::apply(world_, module, argument_for(used, *module), where(module)).result;
  }
  return module;
}

const StandIn* Parameters::stand_in(const void* member) const {
  const auto found = stand_ins_.find(member);
  return found == stand_ins_.end() ? nullptr : &found->second;
}

std::string_view Parameters::kit_name(const typing::Variable* variable) const {
  const auto found = kit_names_.find(variable);
  return found == kit_names_.end() ? std::string_view() : found->second;
}

std::pair<const Component*, const Operation*> Parameters::operation(const typing::Variable* variable) const {
  const auto found = operations_.find(variable);
  return found == operations_.end() ? std::pair<const Component*, const Operation*>() : found->second;
}

}  // namespace authcheck::obligations::linking
