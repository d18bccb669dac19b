// What the code is meant to do, under `properties:`.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "model/core/expr.h"
#include "obligations/relation/type.h"

namespace authcheck::obligations {

/// It holds if `code` ends and gives `true` for all arguments. With no parameter, `code` is itself a Boolean.
struct Assertion {
  std::string name;
  std::shared_ptr<const TypeGraph> types;
  core::Symbol code;
  std::vector<const Type*> parameters;
  std::vector<std::string> parameter_names;  ///< For reports. Empty where the function gives none.
};

}  // namespace authcheck::obligations
