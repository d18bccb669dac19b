// What stands for a text that is outside the supported OCaml. Typing has not looked at all of the text, so
// every name in it is resolved here, and reported: to the evaluator, to the trace, and to the world.
#pragma once

#include "model/typing/environment.h"

namespace authcheck::typing {

tree::ExprPtr refuse(const Environment& env, const Outside& outside, Place text,
                     Hazard::Kind kind = Hazard::Kind::Unsupported);

/// The same for the text of a module or a class, whose code later text can call with no value to show it.
tree::ExprPtr refuse_module(const Environment& env, const Outside& outside, Place text);

}  // namespace authcheck::typing
