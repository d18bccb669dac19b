// `--watch`
#pragma once

#include "checker/cli/check_command.h"

namespace authcheck::checker {

/// Runs the check now, and again whenever a spec or one of its sources changes, until it is interrupted.
[[noreturn]] void watch(const CheckCommand& command, int (*run_once)(const CheckCommand&));

}  // namespace authcheck::checker
