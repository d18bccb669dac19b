// How the definitions tie in with the sources. It is for reports: no proof depends on it.
#pragma once

#include <map>

#include "model/base/source.h"
#include "model/logic/term.h"

namespace authcheck::translate {

struct Legend {
  /// The code at a place names a variable, or else compares a value with a constant that has a label.
  struct Mention {
    logic::Term value;
    Place place;
    std::int64_t constant = 0;
    std::string label;
  };
  /// The call that a function of the logic stands for. Both rows are over its parameters.
  struct Origin {
    Place place;
    logic::Terms call;   ///< A closure, and its arguments.
    logic::Terms cells;  ///< The contents of those that they reach, by their numbers.
    bool raises = false;
  };
  std::map<logic::Symbol, std::vector<Mention>> mentions;  ///< By the function that is being defined.
  std::map<logic::Symbol, Origin> origins;
};

}  // namespace authcheck::translate
