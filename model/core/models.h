// The records by which the prelude models arrays, `bytes`, containers, suspensions and sized integers.
//
// OCaml lays those out in other ways, so code that takes one for anything else has no meaning here.
#pragma once

#include <string_view>

#include "model/core/expr.h"

namespace authcheck::core {

/// The constructor of the record whose last field has this name. Its tag is above all of OCaml's, so that it
/// stays apart from other blocks where labels are ignored: in shapes, and in the equality of terms.
Constructor model_constructor(std::string_view last_field);

/// Whether the label is that of arrays. OCaml has one empty array, and the prelude makes a cell for each.
bool models_arrays(std::string_view label);

/// Whether two cells with this label may be one value in OCaml, whatever they hold.
bool may_be_shared(std::string_view label);

}  // namespace authcheck::core
