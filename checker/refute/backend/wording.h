// Clients as OCaml. The text does what `Player` does, in the same order.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checker/refute/backend/client.h"

namespace authcheck::checker::refuter::backend {

/// The text may use `return`, `let*`, `auth`, `unauth`, the evidence module `E`, and `definitions`.
class Wording {
 public:
  explicit Wording(const Trial& trial);

  [[nodiscard]] std::string text(const Client& client) const;

  /// A `let` without its `in`, for each helper and each early value that the trial's clients name.
  [[nodiscard]] const std::vector<std::string>& definitions() const { return definitions_; }

 private:
  [[nodiscard]] std::string opening(const Client& client) const;
  [[nodiscard]] std::string descent(const Client& client) const;
  [[nodiscard]] std::string chain(const Client& client) const;
  [[nodiscard]] std::string operand(const Client& client) const;

  std::vector<const Sample*> early_;
  std::vector<std::string> definitions_;
};

}  // namespace authcheck::checker::refuter::backend
