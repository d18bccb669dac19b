// From variables to slots and flat closures: the last step into the core language.
#pragma once

#include <string>

#include "model/core/expr.h"
#include "model/typing/tree.h"
#include "model/typing/world.h"

namespace authcheck::lower {

core::Unit lower_unit(typing::World& world, std::string name, const typing::tree::Expr& module,
                      bool on_demand);

}  // namespace authcheck::lower
