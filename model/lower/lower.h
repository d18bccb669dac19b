// From variables to slots and flat closures: the last step into the core language.
#pragma once

#include <string>

#include "model/core/expr.h"
#include "model/typing/tree.h"

namespace authcheck::lower {

core::Unit lower_unit(std::string name, const typing::tree::Expr& module, bool on_demand);

}  // namespace authcheck::lower
