// Which of the cells that exist a set of functions could ever write to.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_set>

#include "model/eval/concrete/value.h"

namespace authcheck::concrete {

/// The identities of the cells that the functions among `objects` hold, and do more with than read.
///
/// Code comes by a cell only through a function that holds it. So a cell keeps its contents if each of those
/// only reads its fields, or hands it to a known function that only does so:
///
///     let width i = table.(i)          (* reads table *)
///     let all () = table               (* lets it out, so anything may write to it *)
///
/// `objects` must have every function that is in reach. Code that is not among them has the values `let_out`.
std::unordered_set<std::uintptr_t> writable_cells(std::span<const Value> objects,
                                                  std::span<const Value> let_out = {});

}  // namespace authcheck::concrete
