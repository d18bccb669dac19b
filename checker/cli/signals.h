// How the process ends when it is interrupted, or crashes.
#pragma once

#include <csignal>
#include <string_view>

namespace authcheck::checker {

/// The exit status for a fault of authcheck itself.
inline constexpr int kInternalFault = 4;
inline constexpr std::string_view kInternalFaultText = "authcheck: internal fault, so there is no verdict: ";

/// Makes a crash exit with `kInternalFault`.
void report_crashes();

/// While it lives, Ctrl-C and its kin wait. Threads that are started meanwhile never see them.
class InterruptsHeld {
 public:
  InterruptsHeld();
  InterruptsHeld(const InterruptsHeld&) = delete;
  InterruptsHeld& operator=(const InterruptsHeld&) = delete;
  ~InterruptsHeld();

 private:
  sigset_t previous_{};
};

}  // namespace authcheck::checker
