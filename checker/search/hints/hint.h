// A lemma of the user's, as formulas. Nothing here is believed: it is what the kernel will be asked to check.
#pragma once

#include <functional>
#include <set>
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
  /// A `have` in its body, or a call that is made where `guard` holds.
  struct Step {
    logic::Term guard;
    logic::Term fact;           ///< Null for a call.
    const logic::Axiom* axiom;  ///< Null for a lemma.
    std::size_t lemma;          ///< Its place among the hints.
    logic::Terms args;
    Place place;
  };
  /// Both are about the parameter, as if it were what a value of its type means: a list, for an array.
  struct Meaning {
    logic::Term has_type;  ///< Null if nothing is known of the type.
    logic::Term value;
  };

  std::string name;
  Place place;
  logic::Terms parameters;
  std::vector<const obligations::Type*> types;
  std::vector<Meaning> meanings;
  logic::Term premise;  ///< Each `requires` holds.
  std::vector<Claim> claims;
  logic::Terms measure;
  std::vector<Step> steps;
  std::set<logic::Symbol> ending;  ///< The functions of which it ensures `ends`.
  std::string goal;                ///< What it `proves`, if it is no lemma.
  bool is_shipped = false;         ///< It is of the library.

  std::string flaw;  ///< If not empty, why it could not be read. Only the name and the place are set then.
  bool is_foreign = false;  ///< The flaw may only be that it is about another subject of the spec.

  [[nodiscard]] logic::Term conclusion() const;
  /// Whether each word of `goal` is in this name of one.
  [[nodiscard]] bool is_for(const std::string& goal_name) const;
};

/// That `fact` holds of each part that an evaluation of the term meets. It gives null where it asks nothing.
logic::Term of_each_part(logic::Term term, const std::function<logic::Term(logic::Term)>& fact);
/// That those among them that are calls end.
logic::Term calls_end(logic::Term term);

}  // namespace authcheck::checker::search
