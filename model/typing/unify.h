// Making two types equal, or one a subtype of the other.
#pragma once

#include "model/typing/types.h"

namespace authcheck::typing {

/// A failure may leave the types partly unified. A generic variable counts as rigid.
[[nodiscard]] bool unify(Types& types, Type* left, Type* right);

/// `(from :> to)`
[[nodiscard]] bool coerce(Types& types, Type* from, Type* to);

/// Whether the types are equal as they stand. It changes neither.
[[nodiscard]] bool equal(Types& types, Type* left, Type* right);

/// Whether they have the same shape wherever neither has a variable. It changes neither.
[[nodiscard]] bool may_be_equal(Types& types, Type* left, Type* right);

}  // namespace authcheck::typing
