// Room for the recursion that deep programs and deep values need.
#pragma once

#include <functional>

namespace authcheck {

/// Runs `work` to its end on a thread with a stack of 1 GiB, of which only the part used takes memory.
/// Rethrows what it throws.
void with_large_stack(const std::function<void()>& work);

}  // namespace authcheck
