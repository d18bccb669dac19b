// Puts the primitive `%hash` in the place of each function under `hashes`, for all the code after its
// definition.
#pragma once

#include <string_view>

#include "model/typing/structures.h"

namespace authcheck::typing {

/// Notes in the world which of this source's items define one. It is the last `let` or `external` of the
/// name.
void find_named_hashes(World& world, std::string_view module, const syntax::Structure& items);

/// The new meaning of a function that has just been defined. Throws `InputError` if that has another type.
LocalBinding bind_named_hash(const Environment& env, const NamedHash& hash);

}  // namespace authcheck::typing
