// Hand-written operations, resolved to the values of their sides.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/core/expr.h"
#include "obligations/obligation.h"
#include "obligations/relation/type.h"

namespace authcheck::obligations {

struct Operation {
  std::string name;
  std::vector<const Type*> parameters;       ///< First-order: no function and no `m` inside.
  std::vector<std::string> parameter_names;  ///< For reports: the ideal's own names, where it has them.
  const Type* result = nullptr;              ///< First-order, and without the `m`.
  bool monadic = false;
  bool is_read_whole = false;                ///< `proof: whole`: nothing follows its items.
  Sides<std::optional<core::Symbol>> code;   ///< Only the prover may be missing.
  std::optional<core::Symbol> precondition;  ///< `requires`.
  std::optional<core::Symbol> provable_when;
};

/// A hint: a Boolean function that is used only once it is proved true for all arguments.
struct Lemma {
  core::Symbol code;
  std::vector<const Type*> parameters;  ///< As OCaml infers them, so with no `auth`.
  std::vector<std::string> parameter_names;
};

struct Component {
  std::string name;
  std::shared_ptr<const TypeGraph> types;
  std::vector<Operation> operations;
  std::map<const Type*, core::Symbol> digests;  ///< For a type `t`, how `t auth` is hashed.
  std::vector<Lemma> lemmas;
  std::vector<std::string> no_preimage;  ///< Constants that nothing really hashed is assumed to give.
};

}  // namespace authcheck::obligations
