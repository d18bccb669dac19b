// What is known on one path: a conjunction of small facts about terms.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "model/term/term.h"

namespace authcheck::symbolic {

/// How an integer term compares with zero.
struct Constraint {
  enum class Kind : std::uint8_t { NotNegative, Zero, NotZero };
  Kind kind;
  Term term;

  bool operator==(const Constraint&) const = default;
};

/// The fact that a total function gives `result` for `argument`. Of a recursive call it also says that the
/// call fits in memory: see `model/eval/symbolic/space.h`.
struct Call {
  enum class Function : std::uint8_t {
    Apply,     ///< Recursive code. See `model/eval/symbolic/summary.h` for the argument and the result.
    Build,     ///< The same for code that returns a function, which the result leaves out.
    Loop,      ///< For the argument of an `Apply`, the argument after all its tail calls to itself.
    Reach,     ///< Unit, for a pair of such arguments of which the first leads to the second by tail calls.
    Hash,      ///< SHA-256 of a string.
    Hex,       ///< The hexadecimal form of a string.
    Decimal,   ///< `string_of_int`.
    Parse,     ///< `int_of_string_opt`.
    Order,     ///< `compare` on a pair of strings.
    Equal,     ///< `=` on a pair of strings or of integers, as 0 or 1.
    Quotient,  ///< An integer and a positive constant. Rounds down.
    Element,   ///< Of a list, at an index that is in range.
    Operate,   ///< The number of a primitive that is not linear, and its operands.
  };
  Function function;
  Term argument;
  Term result;

  /// All that this call hashes is really hashed. Without it, the call is a ghost.
  bool ran = true;

  // For the prover's use.
  bool unfolded = false;        ///< The other facts say all that one step of the call does.
  std::uint8_t generation = 0;  ///< How many unfoldings led to it.

  bool settled = false;  ///< For `Path`: it has been compared with the other calls as it stands.

  [[nodiscard]] bool is_recursive() const { return function <= Function::Reach; }
};

/// No bound variable occurs in a constraint, a difference or a call. The shapes of variables are facts too.
struct Facts {
  std::vector<Term> bindings;  ///< What each variable is known to be, by its number; null if it is free.
  std::vector<Constraint> constraints;
  std::vector<std::pair<Term, Term>> differences;
  std::vector<Call> calls;
};

}  // namespace authcheck::symbolic
