// A guess about a backend, as text: the row of its parts, in which a number or the length of a list is a term
// too.
#pragma once

#include "obligations/backend/world.h"

namespace authcheck::checker::certificate {

/// The guess is of this world.
std::string write_guess(obligations::BackendWorld& world, obligations::Guess guess);
/// Throws `logic::Malformed`.
obligations::Guess read_guess(obligations::BackendWorld& world, std::string_view text);

}  // namespace authcheck::checker::certificate
