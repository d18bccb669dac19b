// The names of OCaml's own libraries. Those that the prelude leaves out still exist, and hide earlier names.
#pragma once

#include <string_view>

#include "model/typing/environment.h"

namespace authcheck::typing {

/// A module of the prelude, with a `Missing` member for each further name of the real one, such as "List".
/// A member that none of the releases has loses its name, and one that only some have gets its `history`.
const Module* complete_library(World& world, const Module* module, std::string_view name);

/// The same in place, for the signature that the functor of this name gives, such as "Map.Make".
void complete_signature(World& world, Module& signature, std::string_view functor);

/// Whether OCaml's own `Stdlib` has this member.
bool is_in_stdlib(Space space, std::string_view name);

/// The module that a name stands for when no source defines it.
Module* unknown_library(World& world, std::string_view name);

/// The model of the module, for its name or for its `Missing` member. Without one, the module is opaque.
Entry library_module(World& world, std::string_view name);
Entry library_module(World& world, const Member& missing);

/// The function that `object#name` stands for. The only objects with a meaning are the hashes of Cryptokit.
Entry library_method(World& world, std::string_view name, Place place);

/// The module that a `Missing` member stands for.
const Module* missing_module(World& world, const Member& member);

}  // namespace authcheck::typing
