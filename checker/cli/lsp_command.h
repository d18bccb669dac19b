// `authcheck lsp`: checks on each save, and shows each finding on its line.
#pragma once

#include "checker/cli/check_command.h"

namespace authcheck::checker {

/// Speaks the Language Server Protocol on standard input and output, and gives the exit status. If the
/// command has no paths, it checks the editor's workspace. Throws `InputError`.
int serve(const CheckCommand& command);

}  // namespace authcheck::checker
