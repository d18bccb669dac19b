// Guesses the commands and the interpreter of a monad whose computations are trees.
#pragma once

#include "checker/search/backend/generalise.h"
#include "obligations/backend/backend.h"
#include "obligations/backend/layout.h"

namespace authcheck::checker::search {

struct InterpreterGuess {
  obligations::Interpreter interpreter;
  Symbol code = 0;        ///< The constructor of its closure.
  std::size_t count = 0;  ///< That closure, and its arguments other than the tree.
};

/// It does not exist unless `bind` holds a recursion that grafts on what `return` gives. The verifier gets
/// `proof`.
InterpreterGuess guess_interpreter(obligations::World& world, const obligations::Backend& backend,
                                   obligations::Side side, Term proof);

}  // namespace authcheck::checker::search
