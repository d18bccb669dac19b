// From variables to slots and flat closures: the last step into the core language.
#pragma once

#include <string>

#include "model/core/expr.h"
#include "model/typing/tree.h"
#include "model/typing/world.h"

namespace authcheck::lower {

/// Whether a value of the program may have another representation than that of its type.
enum class Casts : bool { None, Some };

core::Unit lower_unit(typing::World& world, std::string name, const typing::tree::Expr& module,
                      bool on_demand, Casts casts);

}  // namespace authcheck::lower
