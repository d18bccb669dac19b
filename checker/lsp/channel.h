// The Language Server Protocol's framing: a header with the length, and then JSON.
#pragma once

#include <optional>
#include <string>

#include "checker/report/json.h"

namespace authcheck::checker::lsp {

std::string framed(const Json& message);

/// The messages that arrive on a file descriptor, which it does not own.
class Inbox {
 public:
  explicit Inbox(int descriptor = -1) : descriptor_(descriptor) {}

  [[nodiscard]] int descriptor() const { return descriptor_; }
  /// Waits for more bytes. False once there will be none.
  bool fill();
  /// The next message that has arrived whole; a discarded value if it is no JSON. Throws `InputError` for a
  /// bad header, since nothing tells where the next message starts.
  std::optional<Json> next();

 private:
  int descriptor_;
  std::string bytes_;
};

}  // namespace authcheck::checker::lsp
