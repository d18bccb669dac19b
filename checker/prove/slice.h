// Guesses which facts an induction should carry. Nothing trusts a guess: the clause that comes of it must be
// proved, and then shown to exclude the facts that it came from.
#pragma once

#include <functional>
#include <string>

#include "checker/prove/testing.h"
#include "checker/prove/tidy.h"

namespace authcheck::checker::prover {

/// With every call that can hash made a ghost, apart from honest digests and constants: code may compare
/// those.
Facts without_hashing(Engine& engine, Facts facts);

/// Without the operations whose results no recursion is given. They are tests made before it starts.
Facts without_guards(symbolic::Terms& terms, Facts facts);

/// Without the calls that only parse an input which nothing else reads.
Facts without_sources(symbolic::Terms& terms, Facts facts);

/// Without the calls of which nothing is said, and those that the others have `implied`.
Facts without_idle_calls(Engine& engine, Facts facts,
                         const std::function<bool(const Facts&, std::size_t)>& implied);

/// Without each fact that small tests do not miss.
Facts minimize(Tester& tester, Facts facts);

/// With a variable for each number that a call is said to give.
Instance without_counts(Engine& engine, const Clause& clause);

/// The names of the functions that the facts call, in order. Cases with the same are likely to be alike.
std::string functions_of(const Engine& engine, const Facts& facts);

/// Whether a loop hashes its way up to an honest digest, over an input that no other call has made.
bool climbs(Engine& engine, const Facts& facts);

/// With each loop that hashes followed backward, from where it ends.
Facts backward(Engine& engine, Facts facts);

/// With each loop followed backward whose last step is about the root of an honest tree. That is one which
/// `climbs`, if that is of interest, and one which stacks up the directions for a walk down the tree.
Facts toward_the_root(Engine& engine, Facts facts, bool about_collisions);

}  // namespace authcheck::checker::prover
