#include "obligations/linking/adapter.h"

#include <algorithm>
#include <set>

#include "model/typing/unify.h"

namespace authcheck::obligations::linking {
namespace {

using typing::Declaration;
using typing::Member;
using typing::Module;
using typing::Space;

const Module* submodule(const Module* module, std::string_view name) {
  const Member* member = module != nullptr ? module->members.find(Space::Module, name) : nullptr;
  return member != nullptr && member->as<const Module*>() != nullptr ? *member->as<const Module*>() : nullptr;
}

/// Finds which of an interface's types each type of a signature stands for. A wrong guess cannot make a
/// client generic: its values are matched under the guess afterwards.
class Roles {
 public:
  Roles(typing::World& world, const typing::Binder* binder) : world_(world), binder_(binder) {}

  /// A module with just those types, under the signature's names.
  const Module* find(const Module& actual, const Module& formal) {
    learn_from_values(actual, formal);
    return types_for(&actual, formal);
  }

 private:
  /// In the interface's order, so that `return`, `auth` and `unauth` speak first.
  void learn_from_values(const Module& actual, const Module& formal) {
    for (const Member& given : actual.members.all()) {
      const Member* wanted = formal.members.find(Space::Value, given.name);
      if (given.as<typing::Value>() != nullptr && wanted != nullptr && wanted->as<typing::Value>() != nullptr)
        learn(given.as<typing::Value>()->type, wanted->as<typing::Value>()->type);
    }
    for (const Member& given : actual.members.all()) {
      const Module* wanted = submodule(&formal, given.name);
      if (given.space == Space::Module && wanted != nullptr)
        learn_from_values(**given.as<const Module*>(), *wanted);
    }
  }

  void learn(typing::Type* actual, typing::Type* formal) {
    formal = world_.types.expand(formal);
    typing::Type* expanded = world_.types.expand(actual);
    if (!seen_.emplace(formal, expanded).second) return;
    const Declaration* own = formal->declaration;
    if (own != nullptr && own->owner == binder_ && !meanings_.contains(own)) {
      if (expanded->declaration != nullptr && expanded->parts.size() == formal->parts.size()) {
        learn(*expanded->declaration, *own);
      } else if (formal->parts.empty() && typing::variables_of(actual).empty()) {
        meanings_[own] = world_.declare({.name = own->name, .place = own->place, .manifest = actual});
      }
    }
    if (formal->kind == expanded->kind) learn(expanded->parts, formal->parts);
  }

  void learn(const std::vector<typing::Type*>& actual, const std::vector<typing::Type*>& formal) {
    for (std::size_t i = 0; actual.size() == formal.size() && i < formal.size(); ++i)
      learn(actual[i], formal[i]);
  }

  void learn(const Declaration& actual, const Declaration& formal) {
    meanings_[&formal] = typing::edit(&actual);
    cast_.insert(&actual);
    for (std::size_t i = 0; i < std::min(actual.fields.size(), formal.fields.size()); ++i)
      learn(actual.fields[i].type, formal.fields[i].type);
    for (std::size_t i = 0; i < std::min(actual.constructors.size(), formal.constructors.size()); ++i)
      learn(actual.constructors[i].arguments, formal.constructors[i].arguments);
  }

  /// A type with no role in a value is known by its name, unless another has the role of that name.
  Declaration* meaning_of(const Module* actual, const Member& wanted) const {
    const Declaration* formal = *wanted.as<Declaration*>();
    if (const auto learnt = meanings_.find(formal); learnt != meanings_.end()) return learnt->second;
    const Member* given = actual != nullptr ? actual->members.find(Space::Type, wanted.name) : nullptr;
    Declaration* namesake = given != nullptr ? *given->as<Declaration*>() : nullptr;
    if (namesake == nullptr || cast_.contains(namesake)) return nullptr;
    const bool both_abbreviate = namesake->manifest != nullptr && formal->manifest != nullptr;
    return both_abbreviate || namesake->parameters.size() != formal->parameters.size() ? nullptr : namesake;
  }

  const Module* types_for(const Module* actual, const Module& formal) {
    std::vector<Member> members;
    for (Member wanted : formal.members.all()) {
      if (const auto* inner = wanted.as<const Module*>()) {
        if ((*inner)->owner != binder_) continue;
        wanted.meaning = types_for(submodule(actual, wanted.name), **inner);
      } else if (Declaration* meaning =
                     wanted.as<Declaration*>() != nullptr ? meaning_of(actual, wanted) : nullptr) {
        wanted.meaning = meaning;
      } else {
        continue;
      }
      members.push_back(wanted);
    }
    return world_.new_module(
        {.members = typing::Members(members), .original = actual != nullptr ? identity(actual) : nullptr});
  }

  typing::World& world_;
  const typing::Binder* binder_;
  std::map<const Declaration*, Declaration*> meanings_;
  std::set<const Declaration*> cast_;  ///< The interface's types whose role is taken.
  std::set<std::pair<const void*, const void*>> seen_;
};

/// Gives the members of a signature their implementations.
class Filler {
 public:
  Filler(typing::World& world, const std::string& owner, StandIns& stand_ins)
      : world_(world), owner_(owner), stand_ins_(stand_ins) {}

  const Module* fill(const Module* actual, const Module& formal, const std::string& prefix) {
    std::vector<Member> members = formal.members.all();
    for (Member& member : members) {
      const std::string path = prefix + std::string(member.name);
      const Member* given = actual != nullptr ? actual->members.find(member.space, member.name) : nullptr;
      if (auto* value = std::get_if<typing::Value>(&member.meaning)) {
        if (given != nullptr && fits(given->as<typing::Value>()->type, value->type)) {
          member = *given;
        } else {
          *value = {.type = value->type, .origin = stand_in(member, path, given)};
        }
      } else if (auto* exception = std::get_if<typing::Extension>(&member.meaning)) {
        exception->origin = stand_in(member, path, nullptr);
      } else if (const auto* inner = member.as<const Module*>()) {
        member.meaning = (*inner)->kind == Module::Kind::Structure
                             ? fill(submodule(actual, member.name), **inner, path + ".")
                             : opaque(member, path);
      }
    }
    return world_.new_module(
        {.members = typing::Members(members), .original = actual != nullptr ? identity(actual) : nullptr});
  }

 private:
  bool fits(typing::Type* actual, typing::Type* formal) {
    typing::Types& types = world_.types;
    const typing::Types::Deeper deeper(types);
    typing::Instance instance;
    return typing::unify(types, types.instantiate(actual), types.instantiate(formal, instance, true));
  }

  const Module* opaque(const Member& wanted, const std::string& path) {
    const Module* module = world_.opaque("the parameter's member " + path);
    stand_ins_[module] = {wanted.place, path, owner_, ""};
    return module;
  }

  const typing::Variable* stand_in(const Member& wanted, const std::string& path, const Member* given) {
    const typing::Variable* variable = world_.variable(wanted.name, wanted.place);
    stand_ins_[variable] = {wanted.place, path, owner_,
                            given != nullptr ? typing::Printer()(given->as<typing::Value>()->type) : ""};
    return variable;
  }

  typing::World& world_;
  const std::string& owner_;
  StandIns& stand_ins_;
};

}  // namespace

const Module* adapt(typing::World& world, const Module* actual, const Module* formal,
                    const typing::Binder* binder, typing::Substitution& substitution,
                    const std::string& owner, StandIns& stand_ins) {
  if (formal == nullptr || formal->kind != Module::Kind::Structure) return actual;
  substitution.identify(formal, Roles(world, binder).find(*actual, *formal), binder);
  return Filler(world, owner, stand_ins).fill(actual, *substitution(formal), "");
}

}  // namespace authcheck::obligations::linking
