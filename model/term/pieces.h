// Lists as rows of pieces, as strings are rows of segments.
#pragma once

#include <optional>

#include "model/term/term.h"

namespace authcheck::symbolic {

/// A list as its elements, each as a list of one, and its variables. Nothing if the term may not be a list.
std::optional<TermList> pieces(Terms& terms, Term list);

}  // namespace authcheck::symbolic
