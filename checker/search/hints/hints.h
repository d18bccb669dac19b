// The user's lemmas: each is put to the kernel, and those that it accepts help with the goals.
#pragma once

#include "checker/search/certify/prover.h"
#include "checker/search/hints/hint.h"
#include "checker/search/hints/unfolder.h"
#include "checker/trusted/ledger/attempt.h"

namespace authcheck::checker::search {

class Hints {
 public:
  /// Proves what it can, and from then on offers that to the prover.
  Hints(Prover& prover, std::vector<Hint> hints);
  Hints(const Hints&) = delete;
  Hints& operator=(const Hints&) = delete;
  ~Hints();

  /// The instances from which the goal follows, if the lemmas leave no induction to be done.
  std::optional<std::vector<Instance>> prove(const obligations::Goal& goal);
  /// Adds the hints that have failed to what is said of a goal.
  void report(Attempt& attempt) const;

 private:
  struct Failure {
    std::string cause;
    Place place;
  };

  std::optional<Failure> check(std::size_t number);
  obligations::Goal goal_of(std::size_t number, std::vector<Instance>& cited);
  std::optional<std::vector<Instance>> prove_unaided(const Hint& hint, const obligations::Goal& goal);

  Prover& prover_;
  Unfolder unfolder_;
  std::vector<Hint> hints_;
  std::map<std::size_t, Rule> proved_;
  std::map<std::size_t, Failure> failed_;
  int offers_left_ =
      0;  ///< How many more of the prover's cases are matched against the lemmas, in this goal.
};

}  // namespace authcheck::checker::search
