// The names of OCaml's own libraries. Those that the prelude leaves out still exist, and hide earlier names.
#pragma once

#include <string_view>

#include "model/typing/world.h"

namespace authcheck::typing {

/// A module of the prelude, with a `Missing` member for each further name of the real one, such as "List".
const Module* complete_library(World& world, const Module* module, std::string_view name);

/// The same in place, for the signature that the functor of this name gives, such as "Map.Make".
void complete_signature(World& world, Module& signature, std::string_view functor);

/// Whether OCaml's own `Stdlib` has this member.
bool is_in_stdlib(Space space, std::string_view name);

/// The module that a name stands for when no source defines it.
Module* unknown_library(World& world, std::string_view name);

/// The module that a `Missing` member stands for.
const Module* missing_module(World& world, const Member& member);

}  // namespace authcheck::typing
