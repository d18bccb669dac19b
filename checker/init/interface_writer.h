// Guesses a component's interface and digests from the types of its sides.
#pragma once

#include <map>
#include <string>

#include "model/typing/world.h"
#include "obligations/obligation.h"

namespace authcheck::checker {

/// A module of the sources, at any depth.
struct NamedModule {
  std::string path;
  const typing::Module* module = nullptr;

  [[nodiscard]] bool is_functor() const { return module->kind == typing::Module::Kind::Functor; }
  [[nodiscard]] const typing::Members& members() const {
    return is_functor() ? module->result->members : module->members;
  }
};

/// The ideal's types, with `auth` wherever the verifier has a string instead. Empty if the sides have no
/// function in common.
std::string guess_interface(typing::World& world, const obligations::Sides<NamedModule>& sides);

/// For each type, the verifier's last function from it to a string.
std::map<std::string, std::string> guess_digests(typing::World& world,
                                                 const obligations::Sides<NamedModule>& sides);

}  // namespace authcheck::checker
