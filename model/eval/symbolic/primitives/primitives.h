// The symbolic meaning of the primitives, one file for each family.
#pragma once

#include <span>

#include "model/eval/symbolic/run.h"

namespace authcheck::symbolic {

using Operands = std::span<const Term>;

Term operate_on_integers(Run& run, core::Primitive primitive, Operands operands);
Term operate_by_comparing(Run& run, core::Primitive primitive, Operands operands);
Term operate_on_strings(Run& run, core::Primitive primitive, Operands operands);
Term operate_on_maps(Run& run, core::Primitive primitive, Operands operands);
Term operate_on_functions(Run& run, core::Primitive primitive, Operands operands);
Term operate_on_representations(Run& run, core::Primitive primitive, Operands operands);

/// Fails unless each operand has the representation.
void require_represented(Run& run, Operands operands, core::Representation representation);

/// Whether this is `=` on strings or integers, or `<` on integers, and its result is not plain.
bool can_compare_later(Path& path, core::Primitive primitive, Operands operands);
/// Whether the constraints give the result of such a comparison.
bool is_decided(Path& path, core::Primitive primitive, Operands operands);
/// The result of such a comparison as an unknown, 0 or 1, which needs no split until it is tested.
Term compare_later(Path& path, core::Primitive primitive, Operands operands);
/// `yes` if the bit is 1, and `no` if it is 0. Throws `WouldSplit` if they may be far apart.
Term choose_by_bit(Run& run, Term bit, Term yes, Term no);

/// For the argument of an `Operate` fact: which part has so few values that each can be tried, if any has.
std::optional<std::size_t> operand_to_split(Term argument);
/// Evaluates such an argument, splitting on that part.
Term operate_by_cases(Run& run, Term argument);

}  // namespace authcheck::symbolic
