// Induction on open cases as they stand. Where a relation finds out what its calls give, this takes that from
// the goal: each case is cut down to a clause that tests cannot refute, and the clauses are proved together,
// each as a hypothesis for all. A case that is left in a step becomes a clause of its own.
#pragma once

#include <deque>

#include "checker/search/clauses/trials.h"
#include "checker/search/summaries/widths.h"

namespace authcheck::checker::search {

class Conjectures {
 public:
  explicit Conjectures(Relations& relations)
      : relations_(relations), context_(relations.context), trials_(relations) {}

  /// Shows that the case is impossible if the clauses hold that it has put off. Answers false if it is not.
  bool put_off(Path& path);
  /// Proves those, and gives the instances that the cases were promised.
  std::optional<Uses> redeem();
  /// Forgets them.
  void restart(bool keeps_calls) { promises_.clear(), keeps_calls_ = keeps_calls; }

 private:
  struct Conjecture {
    Clause clause;
    Term formula;
    std::optional<std::size_t> lemma;
    int room = -1;  ///< The most levels of other clauses with which its proof has been tried.
  };
  using Group = std::vector<Conjecture*>;
  /// On which call of each clause an induction goes, and from which end of its list.
  struct Scheme {
    Symbol function;
    End end;
    bool operator==(const Scheme&) const = default;
  };
  struct Promise {
    Conjecture* conjecture;
    Terms values;
  };
  class Induction;

  std::optional<Promise> conjecture(Path& path, bool keeps_calls);
  bool prove(Group group);
  std::vector<Scheme> schemes(const Group& group);
  void prove(Group group, Scheme scheme, std::set<Symbol>& tried);
  bool recall(Path& path);
  bool prove_aside(Path& path);
  bool is_plain(Path& path);
  std::optional<bool> identify(Path& path, const Path::Next& next);
  bool is_lemma(Path& path);
  bool simplify(Path& path);
  bool unfolds_away(Path& path);
  static std::optional<Terms> values_in(Path& path, const Conjecture& known);

  Relations& relations_;
  Context& context_;
  Trials trials_;
  Widths widths_{context_};
  std::deque<Conjecture> all_;
  std::map<std::pair<std::uint32_t, bool>, std::optional<Clause>>
      essences_;  ///< By the formulas of their drafts.
  std::vector<Promise> promises_;
  bool keeps_calls_ = false;
  int depth_ = 0;
  int deepest_ = 0;
  const Clause* above_ = nullptr;  ///< In whose step the search is.
};

}  // namespace authcheck::checker::search
