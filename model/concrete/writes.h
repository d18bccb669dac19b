// Which of the cells that exist a set of functions could ever write to.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>

#include "model/concrete/value.h"

namespace authcheck::concrete {

enum class Write : std::uint8_t {
  Possible,  ///< The cell goes where the analysis cannot follow.
  Seen,      ///< Some code sets a field of this very cell.
};
using Writes = std::unordered_map<std::uintptr_t, Write>;

/// By their identities, the cells that the functions among `objects` hold, and do more with than read.
///
/// Code comes by a cell only through a function that holds it. So a cell keeps its contents if each of those
/// only reads its fields, or hands it to a known function that only does so:
///
///     let width i = table.(i)          (* reads table *)
///     let all () = table               (* lets it out, so anything may write to it *)
///
/// `objects` must have every function that is in reach. Code that is not among them has the values `let_out`.
Writes writable_cells(std::span<const Value> objects, std::span<const Value> let_out = {});

}  // namespace authcheck::concrete
