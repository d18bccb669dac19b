// From the OCaml texts of a spec to a core program, and the backend and components inside it.
#pragma once

#include <memory>
#include <vector>

#include "model/core/expr.h"
#include "model/loader.h"
#include "obligations/backend/backend.h"
#include "obligations/component/assertion.h"
#include "obligations/component/component.h"
#include "obligations/component/scheme.h"
#include "obligations/resolve/spec_text.h"

namespace authcheck::obligations {

struct Resolved {
  core::Program program;
  Backend backend;
  std::vector<Component> components;  ///< In the order of the spec.
  std::shared_ptr<Loader> loader;     ///< Holds the types, which linking needs.
  std::vector<Scheme> schemes;
  std::vector<Assertion> assertions;
};

/// Throws `InputError` for invalid OCaml, and for a module that does not offer what the spec says it does.
Resolved resolve(const SpecText& spec, std::shared_ptr<ParseCache> parses = nullptr);

}  // namespace authcheck::obligations
