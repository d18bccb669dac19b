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

/// `=` whose result is only given a name. On strings and integers it needs no split until that is tested.
Term compare_later(Run& run, Operands operands);

/// For the argument of an `Operate` fact: which part has so few values that each can be tried, if any has.
std::optional<std::size_t> operand_to_split(Term argument);
/// Evaluates such an argument, splitting on that part.
Term operate_by_cases(Run& run, Term argument);

}  // namespace authcheck::symbolic
