// The two ways in which formulas are put to Z3. Neither changes the theory, and both read of a term only what
// `digest_of` covers, but for names.
#pragma once

#include <z3++.h>

#include "model/logic/theory.h"

namespace authcheck::checker {

/// In QF_UFLIA. Z3 knows the connectives, equality and linear arithmetic, and is told the laws of the
/// constructors that occur. Every other operator is uninterpreted: what is known of it comes as instances of
/// axioms. Each of the first facts holds only under its guard, if those are given.
z3::expr_vector encode(z3::context& context, logic::Args facts, const z3::expr_vector* guards = nullptr);
/// The same, for one term after the other. It adds only the laws to the solver.
std::function<z3::expr(logic::Term)> encoder_for(z3::solver& solver);

/// In QF_BV, at a width where nothing overflows. Throws `logic::Malformed` for what is not arithmetic.
z3::expr_vector encode_over_bits(z3::context& context, logic::Args facts);

}  // namespace authcheck::checker
