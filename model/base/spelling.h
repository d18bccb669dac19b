// Finds the name that a misspelt one was meant to be.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace authcheck {

/// "; did you mean `name`?" for the nearest of `names`, or nothing if none is near.
std::string did_you_mean(std::string_view written, const std::vector<std::string>& names);

}  // namespace authcheck
