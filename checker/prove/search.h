// The search for a contradiction in some facts. It chooses among sound steps: unfolding a call, splitting the
// input of a loop, and excluding an instance of a lemma or of an induction hypothesis.
#pragma once

#include <deque>
#include <set>
#include <span>
#include <vector>

#include "checker/prove/cases.h"
#include "checker/prove/law.h"
#include "checker/prove/matching.h"

namespace authcheck::checker::prover {

/// A clause that is proved.
struct Theorem {
  Clause clause;
  std::vector<std::size_t> triggers;
  bool may_split = true;
};

/// All that is proved.
struct Knowledge {
  std::deque<Theorem> theorems;
  std::deque<Law> laws;
};

/// What a step may do about a case that its hypotheses leave open.
struct Recourse {
  /// Each adds to the knowledge, and answers whether it has. The first is cheaper than a search that fails.
  std::function<bool(const Facts&)> prepare, learn;
  /// Takes the case over. One that is offered `early` has not been worked on yet.
  std::function<bool(const Facts&, bool early)> defer;
};

class ContradictionSearch {
 public:
  ContradictionSearch(Engine& engine, Unfolder& unfolder, const Knowledge& knowledge)
      : engine_(&engine), unfolder_(&unfolder), knowledge_(&knowledge) {}

  /// Whether the theorems, arithmetic and unfoldings that need no split end every case.
  bool is_plainly_false(const Facts& facts);
  /// What is left of the facts once the theorems are applied.
  Cases apply_theorems(const Facts& facts);
  /// Whether a few unfoldings and the theorems end every case.
  bool refutes(const Facts& facts);

  /// Takes one step, and visits each case in which the recursion goes on, until `visit` answers false.
  bool for_each_recurrence(const Clause& clause, const std::function<bool(const Facts&)>& visit);
  /// One step of an induction over the group. Returns whether each case of `goal` ends, or is deferred.
  bool induct(const Hypothesis& goal, std::span<const Hypothesis> group, const Recourse& recourse);
  /// The clauses of the group on which that step rests.
  [[nodiscard]] const std::set<const Clause*>& used() const { return used_; }

 private:
  /// What may be unfolded: calls that need no split; and operations; or the first calls; or all these and
  /// more.
  enum class Stage : std::uint8_t { Simplify, Arithmetic, Step, Finish };
  struct Branch {
    Facts facts;
    std::vector<std::pair<const void*, Binding>> tried;  ///< Instances of clauses and of laws.

    bool has_tried(Path& path, const void* source, const Binding& binding) const;
  };
  /// Takes over a case that is still open, and answers whether it has dealt with it.
  using Continuation = std::function<bool(Branch)>;
  struct Guess {
    const Hypothesis* hypothesis;
    Match match;
  };

  bool advance(Branch branch, Stage stage, const Continuation& then);
  bool step(const Clause& clause, const std::function<bool(const Facts&)>& skip, const Continuation& then);
  bool ends_by_arithmetic(Facts facts);
  bool finish(const Branch& branch);
  std::optional<Cases> split_difference(Facts facts);
  [[nodiscard]] Unfolder::Allowance allowance(const Call& call, Stage stage) const;
  std::optional<Cases> split_input(const Facts& facts);
  std::optional<Cases> apply_law(Branch& branch);
  std::optional<Cases> apply_theorem(Branch& branch);
  bool assume_hypotheses(Branch branch, int slack, const Continuation& then, int rounds = 0);
  std::vector<Guess> guesses(const Branch& branch, int slack);
  std::optional<std::vector<Branch>> after_guess(const Branch& branch, const Guess& guess, std::size_t limit,
                                                 bool& useful);
  std::optional<Cases> apply_guess(const Facts& facts, const Guess& guess, std::size_t limit, bool& useful);
  bool is_new(Branch& branch, const void* source, const Binding& binding);

  Engine* engine_;
  Unfolder* unfolder_;
  const Knowledge* knowledge_;
  const Clause* stepping_ = nullptr;
  TermList resting_;
  const Hypothesis* goal_ = nullptr;
  std::span<const Hypothesis> group_;
  std::set<const Clause*> used_;
  int splits_left_ = 0;
};

}  // namespace authcheck::checker::prover
