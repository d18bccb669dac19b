// The search for a contradiction in some facts. It chooses among sound steps: unfolding a call, splitting the
// input of a loop, and excluding an instance of a lemma or of an induction hypothesis.
#pragma once

#include <deque>
#include <set>
#include <span>
#include <vector>

#include "checker/prove/cases.h"
#include "checker/prove/matching.h"

namespace authcheck::checker::prover {

/// A clause that is proved.
struct Theorem {
  Clause clause;
  std::vector<std::size_t> triggers;
};

class ContradictionSearch {
 public:
  ContradictionSearch(Engine& engine, Unfolder& unfolder, const std::deque<Theorem>& theorems)
      : engine_(&engine), unfolder_(&unfolder), theorems_(&theorems) {}

  /// What is left of the facts once each call is unfolded that needs no split, and the theorems are applied.
  Cases simplify(const Facts& facts);
  /// Whether a few unfoldings more end every case.
  bool refutes(const Facts& facts);

  /// The cases of `goal` that are left after one step of an induction over the group.
  Cases induct(const Hypothesis& goal, std::span<const Hypothesis> group);
  /// The clauses of the group on which that step rests.
  [[nodiscard]] const std::set<const Clause*>& used() const { return used_; }

 private:
  /// Each stage unfolds more than the one before.
  enum class Stage : std::uint8_t { Simplify, Step, Finish };
  struct Branch {
    Facts facts;
    std::vector<std::pair<const Clause*, Binding>> tried;
  };
  using Branches = std::vector<Branch>;

  bool advance(Branch branch, Stage stage, const std::function<bool(Branch)>& then);
  bool finish(const Branch& branch);
  [[nodiscard]] Unfolder::Allowance allowance(const Call& call, Stage stage) const;
  std::optional<Cases> split_input(const Facts& facts);
  std::optional<Cases> apply_theorem(Branch& branch);
  Branches apply_hypotheses(Branch branch, int slack);
  bool is_new(Branch& branch, const Clause& clause, const Binding& binding);

  Engine* engine_;
  Unfolder* unfolder_;
  const std::deque<Theorem>* theorems_;
  const Hypothesis* goal_ = nullptr;
  std::span<const Hypothesis> group_;
  std::set<const Clause*> used_;
  int splits_left_ = 0;
};

}  // namespace authcheck::checker::prover
