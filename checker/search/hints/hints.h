// The user's lemmas: each is put to the kernel, and those that it accepts help with the goals.
#pragma once

#include "checker/search/certify/prover.h"
#include "checker/search/hints/hint.h"
#include "checker/search/hints/routine.h"
#include "checker/trusted/ledger/attempt.h"

namespace authcheck::checker::search {

class Hints {
 public:
  /// Proves what it can, and from then on offers that to the prover.
  Hints(Prover& prover, std::vector<Hint> hints);
  Hints(const Hints&) = delete;
  Hints& operator=(const Hints&) = delete;
  ~Hints();

  /// The instances from which the goal follows, if the lemmas leave no induction to be done. The name is that
  /// of its proof in a certificate.
  std::optional<std::vector<Instance>> prove(const obligations::Goal& goal, const std::string& name = "");
  /// Adds the hints that have failed to what is said of a goal.
  void report(Attempt& attempt) const;

 private:
  static constexpr int kOffers = 200;

  struct Failure {
    std::string cause;
    Place place;
  };
  /// What the body of a hint asks for, with the instances that it names.
  struct Script {
    obligations::Goal goal;
    std::vector<Instance> cited;
    std::vector<Rule*> rules;  ///< The earlier lemmas that it does not name.
  };

  Rule rule_of(std::size_t number);
  std::optional<Rule::Source> check(std::size_t number);
  std::optional<std::vector<Instance>> follow(std::size_t number, const obligations::Goal& goal);
  bool add_steps(std::size_t number, const Terms& values, Script& script);
  std::vector<Rule*> rules_before(std::size_t end);
  void add_bit_lemma(const Hint& hint, Script& script);
  std::optional<std::vector<Instance>> prove_unaided(const Rule& rule, const Script& script);
  std::nullopt_t fail(std::size_t number, std::string cause, const Place& place);
  bool offer(Path& path, Term ends);

  Prover& prover_;
  Routine routine_;
  std::vector<Hint> hints_;
  std::deque<Rule> rules_;  ///< One for each hint.
  std::map<std::size_t, Failure> failed_;
  int offers_left_ =
      0;  ///< How many more of the prover's cases are matched against the lemmas, in this goal.
};

}  // namespace authcheck::checker::search
