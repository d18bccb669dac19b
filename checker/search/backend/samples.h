// Runs a small client on one side of a backend, and notes the states that it passes through.
#pragma once

#include <map>

#include "checker/search/backend/format.h"
#include "checker/search/backend/interpreter.h"

namespace authcheck::checker::search {

/// What the client authenticates. The value is a variable.
struct Opening {
  Term value, item, digest;
};

struct Samples {
  using Heap = std::map<translate::Cell, Term>;
  /// The moment between two computations.
  struct Moment {
    Term answer, result;  ///< Of the first.
    Term arguments;       ///< The tuple that the second is given.
    Heap heap;
  };

  Term computation;  ///< As a pattern.
  obligations::Interpreter interpreter;
  std::vector<Moment> moments;
  std::vector<Heap> idle;  ///< The top-level cells at start-up, and after runs that end in several ways.
  Term proof;              ///< What the prover has made, or the verifier was given.
};

/// The client returns, and then opens the first of `openings` twice, and both in one step. The verifier gets
/// `proof`. Throws `NoGuess`.
Samples take_samples(const obligations::Codec& codec, const obligations::Backend& backend,
                     obligations::Side side, const std::vector<Opening>& openings, Term proof);

}  // namespace authcheck::checker::search
