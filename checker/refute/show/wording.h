// Clients as OCaml, for the reader of a report.
#pragma once

#include <string>
#include <vector>

#include "checker/refute/judge/trial.h"

namespace authcheck::checker::refuter {

/// The text may use `return`, `let*`, `auth`, `unauth`, the evidence module `E`, and `definitions`.
class Wording {
 public:
  explicit Wording(const Trial& trial);

  [[nodiscard]] std::string text(const Action& client) const;

  /// A `let` without its `in`, for each helper and each early value that the trial's clients name.
  [[nodiscard]] const std::vector<std::string>& definitions() const { return definitions_; }

  /// Its value's position among the trial's `early_values`.
  [[nodiscard]] std::size_t early_index(const Action& client) const;

 private:
  [[nodiscard]] std::string opening(const Action& client) const;
  [[nodiscard]] std::string descent(const Action& client) const;
  [[nodiscard]] std::string chain(const Action& client) const;
  [[nodiscard]] std::string operand(const Action& client) const;

  std::vector<const Sample*> early_;
  std::vector<std::string> definitions_;
};

/// The shape of `value` down to each `auth`, with the name `t` for that one of its `inner_auths`.
std::string pattern_for(const Sample& value, std::size_t inner);

/// One of `kExceptions`, closed so that it can be an argument.
std::string exception_text(std::size_t index);

}  // namespace authcheck::checker::refuter
