// The version of this program.
#pragma once

#include <string_view>

namespace authcheck::checker {

std::string_view version();

}  // namespace authcheck::checker
