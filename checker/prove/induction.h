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
  std::deque<Clause> proved;  ///< The clauses that have excluded some. They serve the others as hypotheses.
};

/// Whether the facts cannot hold if the clauses are true. Their bindings may have gaps.
bool would_exclude(Engine& engine, const std::vector<Instance>& instances, const Facts& facts);

/// A guess at a clause from which some facts follow.
using Generalization = std::function<std::optional<Instance>(const Facts&)>;

/// What to do about the cases of an inductive step that its hypotheses leave open.
struct Subgoals {
  /// See `Recourse` for the first three.

  std::function<bool(const Clause& goal, const Facts& open)> prepare;
  std::function<bool(const Clause& goal, const Facts& open)> learn;
  std::function<bool(const Clause& goal, const Facts& open, bool early)> accept;
  /// For each of those that were accepted, whether it is shown to be impossible.
  std::function<std::vector<bool>(const Cases&)> refute;

  /// The step must do without.
  static Subgoals none() {
    const auto no = [](const auto&...) { return false; };
    return {no, no, no, {}};
  }
};

class Inductor {
 public:
  Inductor(Engine& engine, Unfolder& unfolder) : engine_(&engine), unfolder_(&unfolder) {}

  /// Generalizes the cases that are left, proves what it can of the clauses together, and marks each case
  /// that a proved clause excludes. It passes over a group, given by its keys, that is not `worth_a_try`.
  void attempt(Agenda& agenda, const Generalization& generalize,
               const std::function<bool(Term keys)>& worth_a_try, const Subgoals& subgoals);
  /// Where a theorem is used: where some of its calls are made, or all, or where it needs no split either.
  enum class Occasion : std::uint8_t { SomeCalls, AllCalls, AllPremises };
  /// Makes a theorem of facts that have been shown to be impossible.
  void remember(const Facts& facts, Occasion occasion = Occasion::SomeCalls);
  void forget_last_theorems(std::size_t count) {
    knowledge_.theorems.resize(knowledge_.theorems.size() - count);
  }
  /// Its goal must have been proved.
  void remember(Law law) { knowledge_.laws.push_back(std::move(law)); }
  ContradictionSearch search() { return {*engine_, *unfolder_, knowledge_}; }
  [[nodiscard]] const Knowledge& knowledge() const { return knowledge_; }

 private:
  [[nodiscard]] bool is_proved(const Clause* clause) const { return proved_.contains(clause->key.id()); }
  [[nodiscard]] bool is_hopeless(const Clause* clause) const { return hopeless_.contains(clause->key.id()); }
  void prove_group(const std::vector<const Clause*>& clauses, const Subgoals& subgoals);
  void induct(const std::vector<Hypothesis>& group, const Subgoals& subgoals);

  Engine* engine_;
  Unfolder* unfolder_;
  Knowledge knowledge_;
  std::set<std::uint32_t> proved_;    ///< The keys of clauses.
  std::set<std::uint32_t> hopeless_;  ///< Those with a base case that seems to hold.
};

}  // namespace authcheck::checker::prover
