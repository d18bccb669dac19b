// The symbols that come from the sources. A proof names each by its place here, and does not define it.
#pragma once

#include <vector>

#include "obligations/relation/goal.h"

namespace authcheck::checker::certificate {

/// The order does not depend on what a search, or another proof, has added to the theory.
struct Given {
  explicit Given(const obligations::Goal& goal);

  std::vector<logic::Symbol> functions;  ///< Those that the goal reaches, and then the rest of the code.
  std::vector<logic::Symbol> shapes;     ///< Those that the goal reaches.
};

/// The formulas that give a function its meaning.
logic::Terms definition_of(const logic::Function& function);

}  // namespace authcheck::checker::certificate
