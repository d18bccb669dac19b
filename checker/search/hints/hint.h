// A lemma of the user's, as formulas. Nothing here is believed: it is what the kernel will be asked to check.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "model/base/source.h"
#include "model/logic/axioms.h"
#include "obligations/relation/type.h"

namespace authcheck::checker::search {

struct Hint {
  struct Claim {
    logic::Term formula;
    Place place;
  };
  /// A call in its body, which is made where `guard` holds.
  struct Citation {
    logic::Term guard;
    const logic::Axiom* axiom;  ///< Null for a lemma.
    std::size_t lemma;          ///< Its place among the hints.
    logic::Terms args;
    Place place;
  };

  std::string name;
  Place place;
  logic::Terms parameters;
  std::vector<const obligations::Type*> types;
  logic::Term premise;  ///< The parameters have their types, and each `requires` holds.
  std::vector<Claim> claims;
  logic::Terms measure;
  std::vector<Citation> citations;

  std::string flaw;  ///< If not empty, why it could not be read. Only the name and the place are set then.
  bool is_foreign = false;  ///< The flaw may only be that it is about another subject of the spec.

  [[nodiscard]] logic::Term conclusion() const;
};

/// That `fact` holds of each part that an evaluation of the term meets. It gives null where it asks nothing.
logic::Term of_each_part(logic::Term term, const std::function<logic::Term(logic::Term)>& fact);
/// That those among them that are calls end.
logic::Term calls_end(logic::Term term);

}  // namespace authcheck::checker::search
