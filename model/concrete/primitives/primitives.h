// The concrete meaning of the primitives. Each family has a file of its own.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

#include "model/concrete/process.h"
#include "model/core/primitive.h"
#include "model/core/representation.h"

namespace authcheck::concrete {

using Operands = std::span<const Value>;

/// Null if the process has stopped.
Value operate(Process& process, core::Primitive primitive, Operands operands);

Value operate_on_integers(Process& process, core::Primitive primitive, Operands operands);
Value operate_on_unbounded(Process& process, core::Primitive primitive, Operands operands);
Value operate_on_strings(Process& process, core::Primitive primitive, Operands operands);
Value operate_on_lists(Process& process, core::Primitive primitive, Operands operands);
Value operate_on_maps(Process& process, core::Primitive primitive, Operands operands);
Value operate_on_functions(Process& process, core::Primitive primitive, Operands operands);
Value operate_by_comparing(Process& process, core::Primitive primitive, Operands operands);
Value operate_on_representations(Process& process, core::Primitive primitive, Operands operands);

/// Halts with a refusal of the operand, and answers false, unless it has the representation.
bool is_represented(Process& process, Value operand, core::Representation representation);

inline bool are_represented(Process& process, Operands operands, core::Representation representation) {
  return representation == core::Representation::Any || std::ranges::all_of(operands, [&](Value operand) {
           return (representation == core::Representation::Immediate && operand.is_integer()) ||
                  is_represented(process, operand, representation);
         });
}

/// OCaml's `compare`: -1, 0 or 1. Empty if the process has stopped.
std::optional<int> compare(Process& process, Value a, Value b);

/// Whether this code, or code that it reaches through `roots`, may write to a cell.
bool may_write(std::span<const Value> roots, const core::Expr& code);

/// How many bytes a primitive goes through for one unit of fuel.
inline constexpr std::size_t kBytesPerStep = 64;

}  // namespace authcheck::concrete
