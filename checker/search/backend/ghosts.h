// The ghost functions that invariants use, and the lemmas about them that a goal needs.
#pragma once

#include <map>

#include "checker/search/backend/late.h"

namespace authcheck::checker::search {

/// That `property` holds for each value of `key`. Its other variables are `maps`.
Term for_all_keys(const Terms& maps, Term key, Term property);

/// A list without so many of its first items.
Term items_from(Term start, Term list);

class Ghosts {
 public:
  /// It finds those that a guess has brought into the theory.
  explicit Ghosts(logic::Theory& theory);

  /// Gives the goal to `search`, with the lemmas that it may need. If that fails, `in_maps` gets those about
  /// the maps too.
  using Search = std::function<std::optional<std::vector<Instance>>(const obligations::Goal&)>;
  std::optional<std::vector<Instance>> prove(const obligations::Goal& goal, Context& context,
                                             const Search& search, const Search& in_maps);

 private:
  struct Quantified {
    Symbol holds, witness;
    Terms maps;
    Term key, property;
    std::optional<std::size_t> elimination;  ///< The lemma after it is the introduction.
  };

  struct Help {
    bool moves = false;  ///< Say what a recursion in `run` does to a list, which a contract may do better.
    bool opens = false;  ///< Look into each `for_all_keys`. That is needless where no map changes.
  };

  /// The goal, with instances of those lemmas among its assumptions. `uses` gains them.
  obligations::Goal helped(const obligations::Goal& goal, Help help, Context& context,
                           std::vector<Instance>& uses);
  std::size_t lemmas_of(Quantified& one, Context& context);
  std::size_t steps_along(Symbol function, Context& context);
  std::optional<std::size_t> moves_items(Term first, Context& context);

  logic::Theory& theory_;
  std::vector<Quantified> quantified_;
  PendingLaws pending_;
  std::map<Symbol, std::optional<std::size_t>> movers_;
  std::optional<std::size_t> steps_along_;
};

}  // namespace authcheck::checker::search
