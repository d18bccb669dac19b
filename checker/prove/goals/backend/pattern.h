// Patterns: terms with numbered holes. They say where a backend keeps each thing, whatever it calls it.
#pragma once

#include <cstddef>
#include <string_view>

#include "model/path/path.h"

namespace authcheck::obligations::inline by_paths {

/// It belongs to no path.
symbolic::Term hole(symbolic::Context& context, std::size_t number, std::string_view name);

[[nodiscard]] bool has_hole(symbolic::Term pattern, std::size_t number);

/// The pattern with `filling(n)` in the hole numbered `n`.
symbolic::Term fill(symbolic::Terms& terms, symbolic::Term pattern,
                    const std::function<symbolic::Term(std::size_t)>& filling);

/// Whether the value is surely an instance of the pattern. `found` has an entry for each hole: one that is
/// null gets what is in the hole, and any other must be just that.
bool match(symbolic::Path& path, symbolic::Term pattern, symbolic::Term value, symbolic::TermList& found);

/// Stands for a value of which nothing is known. To look into it is a failure, with this cause.
symbolic::Term untouchable(symbolic::Terms& terms, std::string_view cause);

}  // namespace authcheck::obligations::inline by_paths
