// Questions about code that are answered without running it.
#pragma once

#include <functional>

#include "model/core/expr.h"

namespace authcheck::core {

/// The expressions directly inside, the bodies of inner functions too. Some may be null.
std::vector<ExprPtr> children(const Expr& expr);

/// Visits `root` and every expression in it, those of inner functions too, and every pattern among them.
void walk(const Expr& root, const std::function<void(const Expr&)>& on_expr,
          const std::function<void(const Pattern&)>& on_pattern = {});

/// Whether the text of these functions sets a field. What they capture is not looked at.
bool sets_field(const Group& group);

/// Whether these functions, or any that their text defines, are recursive.
bool recurs(const Group& group);

/// Those of the expression and of all in it. What it captures is not looked at.
Risks risks_in(const Expr& root);

/// Whether it looks into no value: it only makes closures and modules, whose items answer for themselves.
bool only_builds(const Expr& expr);

/// If all that a function does is to pass its two parameters, in order, to a primitive or another function:
/// the `Operate` or `Apply` that does so. Else null.
const Expr* forwarded_call(const Function& function);

}  // namespace authcheck::core
