// From the code of lemmas to formulas.
#pragma once

#include "checker/search/hints/files.h"
#include "checker/search/hints/hint.h"
#include "obligations/relation/views.h"

namespace authcheck::checker::search {

/// A world in which the goals of a subject have been derived a second time. Reading hints spoils it.
struct Replica {
  obligations::World& world;
  obligations::Views* views = nullptr;                ///< Null unless the subject is a component.
  const obligations::Component* component = nullptr;  ///< The same.
  const obligations::Scheme* scheme = nullptr;        ///< Null unless the subject is one.
};

/// The component's `lemmas:`, and then the lemmas of the files, as terms of the theory of the goals
/// themselves. Throws `InputError` for a file that cannot be translated at
/// all.
std::vector<Hint> read_hints(std::span<const HintFiles::File> files, const Replica& replica,
                             logic::Theory& theory);

}  // namespace authcheck::checker::search
