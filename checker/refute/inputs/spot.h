// A place in an authenticated structure, and the ways in which a query can name it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "checker/refute/chance.h"
#include "checker/refute/sample.h"

namespace authcheck::checker::refuter {

struct Spot {
  std::vector<std::size_t> route;      ///< Which child to enter at each fork, from the root down.
  std::size_t index = 0;               ///< How many leaves lie to its left.
  std::vector<const Sample*> content;  ///< What the node there holds, apart from its children.
  std::string way;                     ///< The labels on the route, which in a trie spell the key.
};

/// Most often a leaf. With `deepest`, the route keeps to the largest children.
Spot choose_spot(const Sample& structure, bool deepest, Chance& chance);

/// A value of `type` that could stand for the spot: its path, its number, or a key that it holds.
std::optional<Sample> name_spot(const Spot& spot, const Type& type, Chance& chance);

}  // namespace authcheck::checker::refuter
