// Which names of the libraries carry a risk for the values around them, if a call of one is passed over.
#pragma once

#include <string_view>

#include "model/core/risks.h"
#include "model/typing/world.h"

namespace authcheck::typing {

/// Of a value or a module of the standard library, by its path: "Obj.magic", "Gc.Memprof", "at_exit".
core::Risks risks_of(std::string_view path);

/// Of a member that is `Missing`.
core::Risks risks_of(const Member& missing);

/// Of a name in a path that is not known, and may lead to the standard library by another way.
core::Risks risks_by_name(std::string_view name);

/// Of a module whose members may all be called, apart from those that it stores.
core::Risks risks_within(const Module& module);

/// Of a source's own `external`, of this type.
core::Risks risks_of_external(World& world, std::string_view primitive, Type* type);

}  // namespace authcheck::typing
