// Shapes as an abstract domain. Two that have the same values are one symbol.
#pragma once

#include <map>
#include <set>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

class Lattice {
 public:
  explicit Lattice(logic::Theory& theory) : theory_(theory) {}

  /// A shape that a normal term has on the path.
  Symbol of(Path& path, Term value);
  /// One that includes both. With `is_coarse`, it leaps ahead, so that a chain of joins ends.
  Symbol join(Symbol a, Symbol b, bool is_coarse);
  /// It may say no in doubt.
  bool includes(Symbol outer, Symbol inner);
  bool is_list(Symbol shape);
  /// Whether a part of it recurs in another way than as the tail of a list or a map.
  bool has_trees(Symbol shape);
  /// That of what `Element` finds in a list of this shape, or `Lookup` in a map.
  Symbol item_of(Op op, Symbol shape);

 private:
  using Set = std::set<Symbol>;
  using Pairs = std::set<std::pair<Symbol, Symbol>>;

  [[nodiscard]] const logic::Shape& get(Symbol shape) const;
  Symbol draft(logic::Shape shape);
  Symbol sketch(Path& path, Term value);
  Symbol unite(Set members, bool is_coarse, std::map<Set, Symbol>& done);
  void fold(Symbol shape, std::vector<Symbol>& above, Set& seen);
  Symbol finish(const Set& members, bool is_coarse, bool folds);
  bool includes(Symbol outer, Symbol inner, Pairs& assumed);

  logic::Theory& theory_;
  std::deque<logic::Shape> drafts_;  ///< Numbered from `kFirstDraft`.
  std::map<std::pair<Symbol, Symbol>, bool> inclusions_;
  bool copies_ = false;  ///< `unite` makes drafts of old shapes too, so that they can be folded.
};

}  // namespace authcheck::checker::search
