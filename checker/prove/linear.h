// Finds how one integer term is made of others, in several samples at once.
#pragma once

#include <optional>
#include <vector>

#include "model/term/term.h"

namespace authcheck::checker::prover {

/// `denominator * target` is the sum of each basis element times its numerator.
struct Combination {
  symbolic::Number denominator = 1;
  std::vector<symbolic::Number> numerators;
};

/// The target and each element of the basis have one term for each sample. Earlier elements are preferred.
std::optional<Combination> express(const symbolic::TermList& target,
                                   const std::vector<symbolic::TermList>& basis);

}  // namespace authcheck::checker::prover
