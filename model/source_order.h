// The order in which sources are compiled and run: as they are listed, but each after those that it needs.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "model/typing/units.h"

namespace authcheck {

/// Checks the source of this index, or throws `typing::Awaited` for one of the others, which are yet to come.
using SourceCheck = std::function<void(std::size_t index, const std::vector<typing::Member>& others)>;

/// Inference alone knows whether a name means another source, so each is tried until it awaits none.
/// Throws `InputError` if sources need each other.
void in_order_of_need(const std::vector<std::string>& modules, const SourceCheck& check);

}  // namespace authcheck
