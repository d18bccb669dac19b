#include "model/typing/library.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>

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

}  // namespace

const Module* complete_library(World& world, const Module* module, std::string_view name) {
  const Library* library = find_library(name);
  if (library == nullptr || module->kind != Module::Kind::Structure) return module;
  std::vector<Member> members = missing_members(*library, module->members, world.releases);
  members.insert(members.begin(), module->members.all().begin(), module->members.all().end());
  return world.new_module({.members = Members(members), .partial = true, .library = library->name});
}

void complete_signature(World& world, Module& signature, std::string_view functor) {
  const Library* library = find_library(functor);
  if (library == nullptr) return;
  std::vector<Member> members = signature.members.all();
  for (Member& member : missing_members(*library, signature.members, world.releases)) {
    // A source's own module may have the signature, so the member is not the library's.
    member.meaning = Missing{};
    members.push_back(member);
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
  if (const Library* library = find_library(name)) {
    module->members = Members(missing_members(*library, {}, world.releases));
    module->unlisted = library->has_more;
  } else if (!is_in_stdlib(Space::Module, name)) {
    module->absence = world.keep(fmt::format("{} is neither listed in `sources` nor modelled", name));
    module->risks.calls_back = true;
  }
  return module;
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
