// Guesses which facts an induction should carry. Nothing trusts a guess: the clause that comes of it must be
// proved, and then shown to exclude the facts that it came from.
#pragma once

#include <optional>

#include "checker/prove/cases.h"

namespace authcheck::checker::prover {

/// Without the calls that are unfolded, and what has no bearing on the rest.
Facts tidy(Facts facts);

/// With every call a ghost.
Facts without_hashing(Facts facts);

/// Without the calls that only parse an input which nothing else reads.
Facts without_sources(Facts facts);

/// Without each fact that small tests do not miss.
Facts minimize(Unfolder& unfolder, Facts facts);

/// Each loop that hashes is followed backward from where it ends, which is kept only as far as tests need it.
/// `originals` gets what each new variable stands for.
std::optional<Facts> backward(Engine& engine, Unfolder& unfolder, Facts facts,
                              symbolic::TermMap<Term>& originals);

}  // namespace authcheck::checker::prover
