// Guesses the types that the logic has forgotten: the shape of a term, and of what a function takes and
// gives.
#pragma once

#include "checker/search/shapes/lattice.h"

namespace authcheck::checker::search {

struct CallShape {
  std::vector<Symbol> parameters;  ///< They cover its own calls too.
  Symbol result;

  bool operator==(const CallShape&) const = default;
};

class Signatures {
 public:
  /// The shapes of variables, and of the terms that have been asked about. Any other variable has any.
  using Known = TermMap<Symbol>;

  explicit Signatures(logic::Theory& theory) : lattice(theory), theory_(theory) {}

  /// With no bound on sizes, since what a ghost function gives need not fit in memory. In the type of a
  /// lemma, `unit` stands for a variable, and so becomes any value.
  Symbol plain(Symbol shape, bool is_of_lemma = false);
  Symbol of(Term value, Known& known);
  const CallShape& of_call(Term call, Known& known);

  Lattice lattice;

 private:
  Symbol shape(const logic::Shape& own);
  Symbol join(Symbol a, Symbol b) { return lattice.join(a, b, false); }
  Symbol infer(Term value, Known& known);
  Symbol of_integer(Term integer, Known& known);
  Symbol of_string(Term string, Known& known);
  bool is_unbounded(Term integer, Known& known);
  [[nodiscard]] bool is_loose(std::vector<Symbol> shapes) const;
  CallShape fixed_point(Symbol function, CallShape own);

  logic::Theory& theory_;
  std::vector<std::pair<logic::Shape, Symbol>> made_;
  std::map<std::pair<Symbol, bool>, Symbol> plain_;
  std::map<Symbol, std::deque<CallShape>> found_;  ///< The latest first.
  std::map<std::pair<Symbol, std::vector<Symbol>>, const CallShape*> chosen_;
  std::map<Symbol, CallShape*> under_way_;
};

inline Term of_shape(Symbol shape, Term value) { return logic::make({Op::Has, shape}, {value}); }

}  // namespace authcheck::checker::search
