// Finds the instances for the goals of a backend, with one search after the other.
#pragma once

#include "checker/search/backend/cases.h"
#include "checker/search/backend/ghosts.h"
#include "checker/search/hints/hints.h"

namespace authcheck::checker::search {

class BackendSearch {
 public:
  /// All the goals have been derived.
  BackendSearch(logic::Theory& theory, Kernel& kernel)
      : ghosts_(theory), context_(theory, kernel), prover_(theory, kernel) {}

  /// If set, it is called once a goal needs hints.
  std::function<std::vector<Hint>()> read_hints;

  std::optional<std::vector<Instance>> prove(const obligations::Goal& goal);
  /// Where the last search has stopped.
  [[nodiscard]] OpenGoal open() const;
  void report_hints(Attempt& attempt) const;

 private:
  std::optional<std::vector<Instance>> by_lemmas(const obligations::Goal& goal);

  Ghosts ghosts_;
  Context context_;
  Cases cases_{context_};
  Prover prover_;
  std::optional<Hints> hints_;
};

}  // namespace authcheck::checker::search
