// Proofs by induction, of several clauses at once. This file is trusted; its callers only make suggestions.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "checker/prove/search.h"

namespace authcheck::checker::prover {

/// Cases, and which of them are shown to be impossible.
struct Agenda {
  explicit Agenda(Cases all) : cases(std::move(all)), done(cases.size()) {}
  [[nodiscard]] Cases left() const;

  Cases cases;
  std::vector<bool> done;
};

/// A guess at a clause from which some facts follow.
using Generalization = std::function<std::optional<Instance>(const Facts&)>;

/// What to do about the cases of an inductive step that its hypotheses leave open.
struct Subgoals {
  std::function<bool(const Clause& goal, const Facts& open, bool early)> accept;
  /// For each of those that were accepted, whether it is shown to be impossible.
  std::function<std::vector<bool>(const Cases&)> refute;
};

class Inductor {
 public:
  Inductor(Engine& engine, Unfolder& unfolder) : engine_(&engine), unfolder_(&unfolder) {}

  /// Generalizes the cases that are left, proves what it can of the clauses together, and marks each case
  /// that a proved clause excludes.
  void attempt(Agenda& agenda, const Generalization& generalize, const Subgoals& subgoals);
  /// Makes a theorem of facts that have been shown to be impossible.
  void remember(const Facts& facts);
  ContradictionSearch search() { return {*engine_, *unfolder_, theorems_}; }

 private:
  [[nodiscard]] bool is_proved(const Clause* clause) const { return proved_.contains(clause->key.id()); }
  void prove_group(const std::vector<const Clause*>& clauses, const Subgoals& subgoals);
  void induct(const std::vector<Hypothesis>& group, const Subgoals& subgoals);

  Engine* engine_;
  Unfolder* unfolder_;
  std::deque<Theorem> theorems_;
  std::set<std::uint32_t> proved_;  ///< The keys of clauses.
};

}  // namespace authcheck::checker::prover
