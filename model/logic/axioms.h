// The axioms. Each is a schema: for any terms of the right sorts it gives a formula that is always true.
#pragma once

#include <span>
#include <string_view>

#include "model/logic/theory.h"

namespace authcheck::logic {

struct Axiom {
  std::string_view name;
  /// Of its arguments. With `*` it takes one term apart, of any sort, and may take more terms after it.
  std::string_view sorts;
  Term (*formula)(Args);
};

std::span<const Axiom> axioms();
/// Throws `Malformed` if there is none.
const Axiom& axiom_named(std::string_view name);
/// Throws `Malformed` if the arguments do not fit.
Term instantiate(const Axiom& axiom, Args args);

}  // namespace authcheck::logic
