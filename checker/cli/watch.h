// Checks again after each change, for `--watch` and for the language server.
#pragma once

#include <sys/types.h>

#include <functional>

#include "checker/cli/check_command.h"

namespace authcheck::checker {

/// One check, in a process of its own, so that a newer edit can stop it at once. The caller has one thread.
class Round {
 public:
  /// `work` gives the exit status, and does not throw.
  explicit Round(const std::function<int()>& work);
  Round(const Round&) = delete;
  Round& operator=(const Round&) = delete;
  /// Stops it, if it has not ended.
  ~Round();

 private:
  pid_t process_;
};

/// Runs the check now, and again whenever a spec or one of its sources changes, until it is interrupted.
[[noreturn]] void watch(const CheckCommand& command, int (*run_once)(const CheckCommand&));

}  // namespace authcheck::checker
