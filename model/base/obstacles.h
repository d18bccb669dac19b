// Several errors in the input, reported together so that one run shows all that is to be mended.
#pragma once

#include <utility>
#include <vector>

#include "model/base/source.h"

namespace authcheck {

/// As an `InputError`, it is the first of them.
class Obstacles : public InputError {
 public:
  explicit Obstacles(std::vector<InputError> errors) : InputError(errors.at(0)), all_(std::move(errors)) {}

  [[nodiscard]] const std::vector<InputError>& all() const { return all_; }

 private:
  std::vector<InputError> all_;
};

/// Each of the errors that this one stands for.
inline std::vector<InputError> obstacles_in(const InputError& error) {
  const auto* several = dynamic_cast<const Obstacles*>(&error);
  return several != nullptr ? several->all() : std::vector{error};
}

inline void throw_if_any(std::vector<InputError> errors) {
  if (!errors.empty()) throw Obstacles(std::move(errors));
}

}  // namespace authcheck
