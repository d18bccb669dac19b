// Whether a module has a signature, and how its block is rearranged to fit it. Sealing and applying a
// functor both come down to this. A module that does not fit is an `InputError`.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/typing/world.h"

namespace authcheck::typing {

struct Coercion {
  enum class Kind : std::uint8_t {
    Keep,
    Rebuild,  ///< A block of `parts`, each made from the member at its `source`.
    Wrap,     ///< A functor: `parts[0]` for its argument and `parts[1]` for its result.
    Refuse,   ///< The module or member is `what`, which is not supported.
  };
  Kind kind = Kind::Keep;
  std::uint32_t source = 0;
  std::vector<Coercion> parts;
  std::string what;
  std::vector<Coercion> hidden;  ///< Of a Rebuild: members that only refused code can reach afterwards.
  core::Risks risks;  ///< Of a Refuse: what the module or member could do beside what is stored of it.
  tree::Comparison comparison;  ///< Of a value that is kept, but compiled anew at the signature's type.
};

tree::ExprPtr rearrange(World& world, const Coercion& coercion, const tree::ExprPtr& module);

struct Fitted {
  const Module* result = nullptr;
  Coercion coercion;
};

/// `(module : type)`
Fitted seal(World& world, const Module* module, ModuleType type, Place place);

/// `functor (argument)`, or `functor ()` if the argument is null. The coercion is the argument's.
Fitted apply(World& world, const Module* functor, const Module* argument, Place place);

/// The same, for an argument that is known to fit.
const Module* result_of(World& world, const Module* functor, const Module* argument, Place place);

}  // namespace authcheck::typing
