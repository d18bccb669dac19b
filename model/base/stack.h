// Room for the recursion that deep programs and deep values need.
#pragma once

#include <cstddef>
#include <functional>

namespace authcheck {

/// Runs `work` to its end on a thread with a stack of 1 GiB, of which only the part used takes memory.
/// Under a limit on the address space, the stack is at most a sixteenth of that. Rethrows what it throws.
void with_large_stack(const std::function<void()>& work);

/// How many such stacks leave most of the address space to the heap.
std::size_t most_large_stacks();

}  // namespace authcheck
