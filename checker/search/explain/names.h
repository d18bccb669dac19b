// What a report calls the functions and the unknowns of a theory: as far as it can, what the sources do.
#pragma once

#include <set>

#include "checker/search/path/context.h"
#include "model/translate/legend.h"

namespace authcheck::checker::search {

/// The functions that the terms may call, however indirectly.
std::set<Symbol> reached_from(Args terms);

class Names {
 public:
  Names(const logic::Theory& theory, const translate::Legend& legend) : theory_(theory), legend_(legend) {}

  /// Where two sides have a function of one name, it is told by its side: `Verifier.get`.
  [[nodiscard]] std::string of_function(Symbol function) const;
  /// Empty if the sources give it none.
  [[nodiscard]] std::string of_parameter(Symbol function, std::size_t position) const;
  /// Whether the name is one of the user's, and not made up by the translator or the search.
  [[nodiscard]] bool is_telling(const std::string& name) const;

 private:
  [[nodiscard]] std::string side_of(Symbol function) const;

  const logic::Theory& theory_;
  const translate::Legend& legend_;
};

}  // namespace authcheck::checker::search
