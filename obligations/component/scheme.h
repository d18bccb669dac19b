// A library of the usual shape, under `proofs:`: a root, a typed proof and a Boolean verifier.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/core/expr.h"
#include "obligations/relation/type.h"

namespace authcheck::obligations {

/// For all `d` that meet `precondition`, and all `q`, `q'`, `p`, `p'` and `r`:
///
///     safety       each function ends and does not raise; `verify` on `commit d`, and with `conflict` on `r`
///     security     verify (commit d) q p            implies  claim d q
///     correctness  claim d q                        implies  verify (commit d) q (prove d q)
///     binding      verify r q p && verify r q' p'   implies  not (conflict q q')
///
/// Each function is curried, and is given its own copy of each mutable value.
struct Scheme {
  std::string name;
  std::shared_ptr<const TypeGraph> types;
  const Type* data = nullptr;  ///< Null without `commit`.
  const Type* root = nullptr;
  const Type* query = nullptr;
  const Type* proof = nullptr;

  core::Symbol verify;                       ///< `root -> query -> proof -> bool`
  std::optional<core::Symbol> commit;        ///< `data -> root`. The next three are there only with it.
  std::optional<core::Symbol> claim;         ///< `data -> query -> bool`. Always there with `commit`.
  std::optional<core::Symbol> prove;         ///< `data -> query -> proof`, called only where the claim holds.
  std::optional<core::Symbol> precondition;  ///< `requires`: `data -> bool`
  std::optional<core::Symbol> conflict;      ///< `query -> query -> bool`
  /// For each exception that counts as `false` from `verify`, the `exn -> bool` that tells it.
  std::vector<core::Symbol> rejects_with;
  std::vector<std::string> no_preimage;  ///< Constants that nothing really hashed is assumed to give.

  /// Those of the above that are there.
  [[nodiscard]] std::vector<core::Symbol> code() const {
    std::vector<core::Symbol> all{verify};
    for (const auto& symbol : {commit, claim, prove, precondition, conflict}) {
      if (symbol) all.push_back(*symbol);
    }
    all.insert(all.end(), rejects_with.begin(), rejects_with.end());
    return all;
  }
};

}  // namespace authcheck::obligations
