// Keeps the reports of a run from replacing the user's files, or one another.
#pragma once

#include <filesystem>
#include <vector>

#include "checker/cli/check_command.h"

namespace authcheck::checker {

/// Throws `InputError` if the command may write over a spec, an OCaml source or another of its reports, under
/// any name. It writes nothing.
void check_destinations(const CheckCommand& command, const std::vector<std::filesystem::path>& specs);

}  // namespace authcheck::checker
