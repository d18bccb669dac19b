// The pieces that all repro files share.
#pragma once

#include <string>
#include <string_view>

#include "obligations/obligation.h"

namespace authcheck::checker::refuter {

/// The comment that says what the file shows and how to run it.
std::string repro_heading(std::string_view summary);

/// `module name = struct body end`, and a blank line.
std::string as_module(std::string_view name, std::string_view body);

/// As a value of a runtime's type `property`.
std::string as_constructor(obligations::Property property);

}  // namespace authcheck::checker::refuter
