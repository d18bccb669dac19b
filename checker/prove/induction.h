// Proofs by induction, of several clauses at once.
#pragma once

#include <deque>
#include <functional>
#include <string>
#include <vector>

#include "checker/prove/search.h"
#include "checker/prove/testing.h"

namespace authcheck::checker::prover {

class Inductor {
 public:
  explicit Inductor(Engine& engine) : engine_(&engine), unfolder_(engine), tester_(engine, unfolder_) {}

  /// For each of the cases, whether it is shown to be impossible.
  std::vector<bool> refute(const Cases& cases, bool about_collisions, int depth = 0);
  /// The facts must have been shown to be impossible.
  void remember(const Facts& facts, std::vector<std::size_t> triggers = {});

  Tester& tester() { return tester_; }
  /// Called on cases that resist. It may `remember` lemmas, and returns whether it did.
  std::function<bool(const Cases&, int depth)> discover;

 private:
  /// A guess at a clause from which some facts follow.
  using Generalization = std::function<std::optional<Instance>(const Facts&)>;

  ContradictionSearch search() { return {*engine_, unfolder_, theorems_}; }
  void try_generalization(const Cases& cases, std::vector<bool>& done, const Generalization& generalize,
                          bool about_collisions, int depth, bool nested);
  void prove_group(const std::vector<const Clause*>& clauses, bool about_collisions, int depth, bool nested);
  void induct(const std::vector<Hypothesis>& group, bool about_collisions, int depth, bool nested);

  Engine* engine_;
  Unfolder unfolder_;
  Tester tester_;
  std::deque<Theorem> theorems_;
  std::set<std::uint32_t> proved_;  ///< The keys of clauses.
  std::set<std::vector<std::uint32_t>> failed_;
};

}  // namespace authcheck::checker::prover
