// The code that receives the arguments of a function: it matches their patterns and evaluates their defaults.
#pragma once

#include <cstddef>
#include <vector>

#include "model/typing/moments.h"
#include "model/typing/patterns.h"

namespace authcheck::typing {

struct Parameter {
  WrittenParameter written;
  const Variable* variable = nullptr;
  Place place;
  TypedPattern pattern;    ///< It has no `pattern` if there is nothing to match.
  tree::ExprPtr fallback;  ///< If it is set, `pattern` is for what the option holds.
};

/// Whether it makes no difference when the parameter is dealt with.
bool is_timeless(const Parameter& parameter);

/// Whether some release leaves work that is not timeless until the last of the parameters comes.
bool waits_for_last(const std::vector<Parameter>& parameters, Releases releases);

/// One function, which is cut in two wherever something happens before the last argument has come.
tree::ExprPtr function_of(const Environment& env, const std::vector<Parameter>& parameters,
                          tree::ExprPtr body, Place place);

}  // namespace authcheck::typing
