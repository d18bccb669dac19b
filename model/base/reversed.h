// A container from its back to its front, for a range-based `for`.
#pragma once

namespace authcheck {

/// `std::views::reverse`, which clang-tidy 14 cannot parse.
template <class Container>
struct Reversed {
  const Container& items;

  [[nodiscard]] auto begin() const { return items.rbegin(); }
  [[nodiscard]] auto end() const { return items.rend(); }
};

template <class Container>
Reversed<Container> reversed(const Container& items) {
  return {items};
}

}  // namespace authcheck
