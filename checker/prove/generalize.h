// Guesses which facts an induction should carry. Nothing trusts a guess: the clause that comes of it must be
// proved, and then shown to exclude the facts that it came from.
#pragma once

#include <optional>

#include "checker/prove/testing.h"

namespace authcheck::checker::prover {

/// Without the calls that are unfolded, and what has no bearing on the rest.
Facts tidy(Facts facts);

/// With every call that can hash made a ghost.
Facts without_hashing(Engine& engine, Facts facts);

/// Without the operations whose results no recursion is given. They are tests made before it starts.
Facts without_guards(Facts facts);

/// Without the calls that only parse an input which nothing else reads.
Facts without_sources(Facts facts);

/// Without the last recursive calls, as far as small tests find a contradiction among the earlier ones.
Facts shorten(Tester& tester, Facts facts);

/// Without each fact that small tests do not miss.
Facts minimize(Tester& tester, Facts facts);

/// With a new variable for each integer that a recursion starts from and then changes, if that is a constant,
/// a sum, or also passed where it stays the same. It is bounded by its start if tests need that. `originals`
/// gets what each new variable stands for.
std::optional<Facts> loosen(Tester& tester, Facts facts, symbolic::TermMap<Term>& originals);

/// The same for variables alone.
std::optional<Facts> unalias(Tester& tester, Facts facts, symbolic::TermMap<Term>& originals);

/// Each loop that hashes is followed backward from where it ends, which is kept only as far as tests need it.
/// `originals` gets what each new variable stands for.
std::optional<Facts> backward(Tester& tester, Facts facts, symbolic::TermMap<Term>& originals);

}  // namespace authcheck::checker::prover
