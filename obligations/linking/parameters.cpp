#include "obligations/linking/parameters.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/syntax/parser.h"
#include "model/typing/inclusion.h"
#include "model/typing/signatures.h"
#include "model/typing/substitution.h"

namespace authcheck::obligations::linking {
namespace {

using typing::Declaration;
using typing::Member;
using typing::Module;
using typing::Space;

std::string kit_signature(const Kit& kit) {
  const std::map<std::string, std::string> optional{{"bool", "bool evi"},
                                                    {"unit", "unit evi"},
                                                    {"option", "'a evi -> 'a option evi"},
                                                    {"list", "'a evi -> 'a list evi"}};
  std::string offered;
  for (const auto& [name, type] : optional) {
    if (kit.evidence.contains(name)) offered += fmt::format("val {} : {}\n", name, type);
  }
  return fmt::format(R"(
    type 'a auth
    type 'a m
    val return : 'a -> 'a m
    val bind : 'a m -> ('a -> 'b m) -> 'b m
    module Authenticatable : sig
      type 'a evi
      val auth : 'a auth evi
      val pair : 'a evi -> 'b evi -> ('a * 'b) evi
      val sum : 'a evi -> 'b evi -> [ `left of 'a | `right of 'b ] evi
      val string : string evi
      val int : int evi
      {}
    end
    val auth : 'a Authenticatable.evi -> 'a -> 'a auth
    val unauth : 'a Authenticatable.evi -> 'a auth -> 'a m)",
                     offered);
}

/// Gives a module the type names that a signature uses. Which type a name means shows in the values: `m` is
/// what `return` returns. This only adds names; the result still has to match the signature.
class Renamer {
 public:
  Renamer(typing::World& world, const typing::Binder* binder) : world_(world), binder_(binder) {}

  /// `substitution` opens the binder.
  const Module* rename(const Module* actual, const Module* formal, typing::Substitution& substitution) {
    learn(*actual, *formal);
    substitution.identify(formal, extend(actual, *formal, nullptr), binder_);
    return extend(actual, *formal, &substitution);
  }

 private:
  void learn(const Module& actual, const Module& formal) {
    for (const Member& wanted : formal.members.all()) {
      const Member* given = actual.members.find(wanted.space, wanted.name);
      if (given == nullptr || given->meaning.index() != wanted.meaning.index()) continue;
      if (const auto* value = wanted.as<typing::Value>())
        learn(given->as<typing::Value>()->type, value->type);
      if (const auto* module = wanted.as<const Module*>()) learn(**given->as<const Module*>(), **module);
    }
  }

  void learn(typing::Type* actual, typing::Type* formal) {
    formal = world_.types.expand(formal);
    typing::Type* expanded = world_.types.expand(actual);
    if (!seen_.emplace(formal, expanded).second) return;
    const Declaration* own = formal->declaration;
    if (own != nullptr && own->owner == binder_ && !meanings_.contains(own)) {
      if (expanded->declaration != nullptr && expanded->parts.size() == formal->parts.size()) {
        meanings_[own] = typing::edit(expanded->declaration);
      } else if (formal->parts.empty() && typing::variables_of(actual).empty()) {
        meanings_[own] = world_.declare({.name = own->name, .place = own->place, .manifest = actual});
      }
    }
    if (formal->kind != expanded->kind || formal->parts.size() != expanded->parts.size()) return;
    for (std::size_t i = 0; i < formal->parts.size(); ++i) learn(expanded->parts[i], formal->parts[i]);
  }

  /// With `abbreviations`, also adds those of the signature's own that the module lacks.
  const Module* extend(const Module* actual, const Module& formal, typing::Substitution* abbreviations) {
    if (actual->kind != Module::Kind::Structure) return actual;
    std::vector<Member> members = actual->members.all();
    for (Member wanted : formal.members.all()) {
      const Member* given = actual->members.find(wanted.space, wanted.name);
      if (const auto* module = wanted.as<const Module*>(); module != nullptr && given != nullptr) {
        wanted.meaning = extend(*given->as<const Module*>(), **module, abbreviations);
        members.push_back(wanted);
      }
      const auto* type = wanted.as<Declaration*>();
      if (type == nullptr) continue;
      const bool abbreviates = abbreviations != nullptr && given == nullptr && (*type)->manifest != nullptr;
      if (!meanings_.contains(*type) && !abbreviates) continue;
      wanted.meaning = abbreviates ? (*abbreviations)(*type) : meanings_[*type];
      members.push_back(wanted);
    }
    return world_.new_module({.members = typing::Members(members), .original = typing::identity(actual)});
  }

  typing::World& world_;
  const typing::Binder* binder_;
  std::map<const Declaration*, Declaration*> meanings_;
  std::set<std::pair<const void*, const void*>> seen_;
};

/// `actual`, renamed for the parameter of a functor.
const Module* renamed(typing::World& world, const Module* actual, const Module& functor) {
  if (functor.parameter == nullptr) return actual;
  typing::Substitution substitution(world, functor.binder);
  return Renamer(world, functor.binder).rename(actual, functor.parameter, substitution);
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
  const Source& text =
      world_.keep(Source{"the Authentikit interface", kit_signature(resolved.backend.kits.ideal)});
  kit_ = typing::translate(units.prelude(), world_.keep(syntax::parse_signature(text)));
  abstract_ = {*kit_->members.find(Space::Type, "auth")->as<Declaration*>(),
               *kit_->members.find(Space::Type, "m")->as<Declaration*>()};
  for_each_value(
      *kit_, [&](const std::string& path, const typing::Value& value) { kit_names_[value.origin] = path; });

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

const Module* Parameters::argument_for(UsedComponent& used, const Module& functor) const {
  const Module* formal = functor.parameter;
  if (formal == nullptr || formal->kind != Module::Kind::Functor)
    return renamed(world_, used.signature, functor);
  if (formal->parameter == nullptr || formal->result == nullptr) return used.signature;

  // As a functor, the component exists for the one backend on which it is checked.
  typing::Substitution substitution(world_, formal->binder);
  substitution.identify(formal->parameter, renamed(world_, kit_, *formal), formal->binder);
  const Module* result = Renamer(world_, formal->binder).rename(used.signature, formal->result, substitution);
  Module component{
      .kind = Module::Kind::Functor, .parameter = world_.structure({}), .binder = world_.new_binder()};
  used.as_functor = true;
  component.expand = [kit = kit_, result, name = used.text->name](const Module* argument, Place place) {
    if (typing::identity(argument) == kit) return result;
    throw InputError(place,
                     fmt::format("the component {} is applied to a module that is not the backend", name));
  };
  return world_.new_module(std::move(component));
}

const Module* Parameters::apply(const Module* functor, Place place) {
  const auto where = [&](const Module* next) { return next->place.source != nullptr ? next->place : place; };
  const Module* module =
      typing::apply(world_, functor, renamed(world_, kit_, *functor), where(functor)).result;
  for (UsedComponent& used : components_) {
    module = typing::apply(world_, module, argument_for(used, *module), where(module)).result;
  }
  return module;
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
