#include "model/typing/library.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>

#include "model/prelude/libraries.h"
#include "model/typing/library_history.h"
#include "model/typing/risks.h"

namespace authcheck::typing {
namespace {

/// Words are separated by spaces. A type or module type ends in a colon, and a module in a dot, and a
/// field in a semicolon.
struct Library {
  std::string_view name;
  std::string_view words;
  bool has_more = false;  ///< Only some of its names are given.
};

constexpr std::array kLibraries{
#include "model/typing/library_names.inc"
#include "model/typing/package_names.inc"
};

const Library* find_library(std::string_view name) {
  const auto* found = std::ranges::find(kLibraries, name, &Library::name);
  return found == kLibraries.end() ? nullptr : found;
}

std::vector<Member> missing_members(const Library& library, const Members& present, Releases releases) {
  std::vector<Member> members;
  const auto add = [&](Space space, std::string_view name) {
    const Member* known = present.find(space, name);
    if ((known == nullptr || known->as<Missing>() != nullptr) && is_in_some(releases, library.name, name))
      members.push_back({space, name, {}, Missing{library.name}});
  };
  for (std::string_view words = library.words; !words.empty();) {
    const std::string_view word = words.substr(0, words.find(' '));
    words.remove_prefix(std::min(word.size() + 1, words.size()));
    if (word[0] >= 'A' && word[0] <= 'Z') {
      const char kind = word.back();
      if (kind == '.' || kind == ':')
        add(kind == '.' ? Space::Module : Space::ModuleType, word.substr(0, word.size() - 1));
      if (kind != '.' && kind != ':') add(Space::Constructor, word);
    } else if (word.ends_with(':') || word.ends_with(';')) {
      add(word.ends_with(':') ? Space::Type : Space::Field, word.substr(0, word.size() - 1));
    } else {
      add(Space::Value, word);
    }
  }
  return members;
}

std::vector<Member> released_members(World& world, const Library& library, const Module& module) {
  std::vector<Member> members = module.members.all();
  for (Member& member : members) {
    if (member.as<Missing>() != nullptr) continue;
    if (std::string history = history_of(world.releases, library.name, member.name); !history.empty())
      member.history = world.keep(std::move(history));
    // It keeps its place in the block.
    if (!is_in_some(world.releases, library.name, member.name))
      member.name = world.keep(fmt::format("{} {}", kHiddenName, member.name));
  }
  std::ranges::copy(missing_members(library, module.members, world.releases), std::back_inserter(members));
  return members;
}

constexpr std::string_view kMethods = "Methods";

}  // namespace

const Module* complete_library(World& world, const Module* module, std::string_view name) {
  const Library* library = find_library(name);
  if (library == nullptr || module->kind != Module::Kind::Structure) return module;
  return world.new_module({.members = Members(released_members(world, *library, *module)),
                           .partial = true,
                           .library = library->name});
}

void complete_signature(World& world, Module& signature, std::string_view functor) {
  const Library* library = find_library(functor);
  if (library == nullptr) return;
  std::vector<Member> members = released_members(world, *library, signature);
  std::erase_if(members, [](const Member& member) { return member.name.starts_with(kHiddenName); });
  for (Member& member : members) {
    // A source's own module may have the signature, so the member is not the library's.
    if (member.as<Missing>() != nullptr) member.meaning = Missing{};
  }
  signature.members = Members(members);
}

bool is_in_stdlib(Space space, std::string_view name) {
  static const Members kStdlib(missing_members(*find_library("Stdlib"), {}, {}));
  return kStdlib.find(space, name) != nullptr;
}

Module* unknown_library(World& world, std::string_view name) {
  Module* module = world.opaque("the module " + std::string(name));
  module->library = world.keep(std::string(name));
  module->risks = risks_of(name) | risks_by_name(name);
  const bool has_all_names = prelude::library_of(name) == nullptr || is_in_stdlib(Space::Module, name);
  if (const Library* library = has_all_names ? find_library(name) : nullptr) {
    module->members = Members(missing_members(*library, {}, world.releases));
    module->unlisted = library->has_more;
  } else if (!is_in_stdlib(Space::Module, name)) {
    module->absence = world.keep(fmt::format("{} is neither listed in `sources` nor modelled", name));
    module->risks.calls_back = true;
  }
  return module;
}

Entry library_module(World& world, std::string_view name) {
  const auto found = world.libraries.find(name);
  if (found == world.libraries.end() || name == kMethods)
    return {{Space::Module, "", {}, unknown_library(world, name)}, {}};
  world.used_libraries.insert(found->first);
  return {found->second.first, found->second.second};
}

Entry library_module(World& world, const Member& missing) {
  if (missing.as<Missing>()->library == "Stdlib") return library_module(world, missing.name);
  return {{Space::Module, "", {}, missing_module(world, missing)}, {}};
}

Entry library_method(World& world, std::string_view name, Place place) {
  if (const auto methods = world.libraries.find(kMethods); methods != world.libraries.end()) {
    const auto& [module, path] = methods->second;
    if (const Member* method = (*module.as<const Module*>())->members.find(Space::Value, name)) {
      // Another class may have a method of this name, and then a type error is no fault of the source.
      world.types.guess();
      return {*method, tree::member_of(path, method->index)};
    }
  }
  throw Outside{place, "a method call"};
}

const Module* missing_module(World& world, const Member& member) {
  const std::string_view library = member.as<Missing>()->library;
  if (library == "Stdlib") return unknown_library(world, member.name);
  if (const Library* inner = find_library(fmt::format("{}.{}", library, member.name)))
    return unknown_library(world, inner->name);
  Module* module = world.opaque(fmt::format("the module {}{}{}{}", library, library.empty() ? "" : ".",
                                            member.name, member.as<Missing>()->reason));
  module->library = library;
  module->risks = risks_of(member);
  return module;
}

}  // namespace authcheck::typing
