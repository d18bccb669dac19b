// A world that starts with a backend. All those of one spec number its code, cells and exceptions alike, so a
// guess that is made in one means the same in each.
#pragma once

#include "obligations/backend/backend.h"
#include "obligations/backend/layout.h"
#include "obligations/relation/shapes.h"
#include "obligations/relation/world.h"

namespace authcheck::obligations {

class BackendWorld : public World {
 public:
  /// The program and the backend must outlive it.
  BackendWorld(const core::Program& program, const Sides<std::vector<core::Symbol>>& symbols,
               const Backend& its_backend);

  const Backend& backend;
  TypeShapes shapes;
  const logic::Symbol untyped;                        ///< An arbitrary function, which a guess may use.
  Sides<std::map<std::string, logic::Term>> further;  ///< Those of the kits' that have a meaning.

  logic::Term member(Side side, core::Symbol Kit::*which) { return value(side, backend.kits[side].*which); }

  /// A copy of a guess from another theory. It may use ghost functions, and else only what this world has
  /// started with. A null term becomes a hole that nothing fills. Throws `logic::Malformed`.
  Guess adopt(Guess guess);

 private:
  logic::Term copy(logic::Term term);
  logic::Symbol copy_symbol(logic::Term term);
  logic::Symbol copy_function(const logic::Theory& from, logic::Symbol symbol);

  std::size_t constructors_, shapes_;  ///< How many it has started with.
  logic::TermMap<logic::Term> copies_;
  std::map<logic::Symbol, logic::Symbol> functions_;
};

}  // namespace authcheck::obligations
