// What a client shares with other code, behind the back of its parameters. Each side's machine is asked.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "obligations/resolve/resolve.h"

namespace authcheck::obligations::linking {

/// A cell that the client and some other code both have in reach, and that one of them may write to.
struct SharedCell {
  std::string other;                 ///< The other code, as the sources or the spec name it.
  bool is_certain = false;           ///< That is a backend or a component, and the write is seen in the code.
  std::vector<std::string> holders;  ///< The paths of the values that lead to the cell, the nearest first.
};

struct Sharing {
  bool has_cells = false;  ///< The client reaches a cell that exists before it is applied.
  bool is_settled = true;  ///< Nothing that it reaches comes from a definition that was passed over.
  std::optional<SharedCell> cell;
  std::set<std::string, std::less<>> exceptions;  ///< Those that a backend or a component has in reach too.
};

/// `client` is the unit of its functor. Any backend among the sources counts, named in the spec or not.
Sharing find_sharing(const Resolved& resolved, std::uint32_t client);

/// The further values of a named backend that are, on each side, the very function that `bind` or `return`
/// is. Each comes with that name.
std::vector<std::pair<std::string, std::string>> find_synonyms(const Resolved& resolved);

}  // namespace authcheck::obligations::linking
