// Solves equations between the strings of a run for its inputs.
//
// Two digests are made equal by making their preimages equal, so an answer is a recipe: "this sibling is the
// digest of that subtree", or "this entry is the two digests below that node". It is only a guess, which the
// next play tests.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "checker/refute/chance.h"
#include "checker/refute/solve/dataflow.h"

namespace authcheck::checker::refuter {

/// An integer that a step looked at should be another.
struct Wish {
  std::size_t step;
  std::int64_t from;
  std::int64_t to;
};

struct Solution {
  std::vector<Edit> edits;
  /// Where a numeral or a character differs from what it faces: one of each list should come true.
  std::vector<std::vector<Wish>> wishes;
};

using Equation = std::pair<Word, Word>;

/// Which inputs may change, beside the items of a proof.
struct Freedom {
  bool arguments = false;
  bool leaves = false;

  [[nodiscard]] bool allows(Input::Role role) const {
    return role == Input::Role::Item || (role == Input::Role::Argument ? arguments : leaves);
  }
};

struct Unification {
  std::optional<Solution> solution;
  std::vector<std::size_t> deepest;  ///< The steps of the deepest two digests that it tried to make equal.
};

/// One solution, at random, which tends to keep the lengths of the pieces.
Unification unify(const std::vector<Equation>& equations, Freedom freedom, Dataflow& dataflow,
                  Chance& chance);

/// Makes two words of a few bytes equal by trying real hashes, in the manner of a birthday search.
std::optional<Solution> grind(const Equation& equation, Freedom freedom, Dataflow& dataflow, Chance& chance);

}  // namespace authcheck::checker::refuter
