// Caches that are lists: the ghost functions of their invariants, and what the code's own functions do to
// those.
//
// A lemma is chosen from a few, and proved by induction along the list. For `List.assoc_opt key cache`:
//
//     all entries of cache are good     =>   it ends, and gives None, or Some v with (key, v) good
//     the caches have the same keys     =>   it finds the key just if the prover's `List.mem key seen` does
#pragma once

#include <map>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

/// That they are lists of one length, whose entries at each place have `property`. It is over `entries`,
/// which has one variable for each list.
Term for_all_entries(const Terms& lists, const Terms& entries, Term property);

class ListLaws {
 public:
  explicit ListLaws(Context& context);

  /// For `Path::advise`.
  bool advise(Path& path, Term question);
  /// Pushes a lemma about some open calls, and answers whether there is a new one.
  bool apply(Path& path);

 private:
  /// Over its parameters, which start with those of the calls.
  struct Law {
    Terms parameters;
    Term statement;
    std::size_t lemma;
  };
  struct Given {
    Term call;
    std::size_t list;  ///< The place of that among the arguments.
  };

  bool unfold_ghosts(Path& path);
  Instance ghost_ends(Term call);
  bool apply(Path& path, Symbol ghost, const std::vector<Given>& calls);
  std::vector<Law> laws_of(Symbol ghost, const std::vector<Given>& general, Term kinds);
  Terms candidates(Symbol ghost, const std::vector<Given>& general);

  Context& context_;
  std::vector<Symbol> ghosts_;
  std::map<Symbol, std::size_t> ending_;
  TermMap<std::vector<Law>> laws_;  ///< By their premises.
};

}  // namespace authcheck::checker::search
