// A loop that counts along an array is a walk along the list of the items that it visits. A ghost function
// does that walk, and has neither the index nor the checks on it, so the laws of lists apply:
//
//     for (front @ items @ back) (length front) state = r      gives      walk items state = Some r
//
// The ghost gives `None` unless each step meets what the loop's own step has met.
#pragma once

#include <map>

#include "checker/search/lists/slices.h"

namespace authcheck::checker::search {

class Walks {
 public:
  Walks(Context& context, Slices& slices) : context_(context), slices_(slices) {}

  /// Pushes the walk in place of the call, if its indices are in range. Answers whether it has.
  bool replace(Path& path, std::size_t number);

 private:
  /// Its terms are over the parameters of the loop.
  struct Law {
    Term list, low, high;  ///< The loop visits these indices, both included.
    bool is_upward;
    Term is_in_range;
    Terms parameters;  ///< The loop's, and then the front, the items and the back.
    Term conclusion;
    std::size_t lemma = 0;
  };

  const std::optional<Law>& law(Symbol function, Op flag);
  std::optional<Law> range_of(Symbol function, std::size_t counter);
  bool prove(Law& law, Symbol function, Op flag);

  Context& context_;
  Slices& slices_;
  std::map<std::pair<Symbol, Op>, std::optional<Law>> laws_;
};

}  // namespace authcheck::checker::search
