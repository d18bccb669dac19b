// The meaning of `let rec`, whose right sides need not all be functions.
#pragma once

#include <functional>
#include <vector>

#include "model/typing/environment.h"

namespace authcheck::typing {

struct Recursive {
  const Variable* variable = nullptr;
  tree::ExprPtr value;
};

/// Gives the function that puts the bindings around a body. A cyclic value is not supported.
std::function<tree::ExprPtr(tree::ExprPtr)> tie(const Environment& env, std::vector<Recursive> group,
                                                Place place);

}  // namespace authcheck::typing
