// The invariants of a component's own state.
//
// They are found as a fixed point, by passes through the functions that are given the state. The last pass
// proves a lemma for each of those: a real call from a good state finds only good entries, hands good states
// to its own calls, and leaves a good state. The other searches use that whenever they unfold such a call.
#pragma once

#include <list>

#include "checker/search/state/flow.h"
#include "checker/search/state/slot.h"

namespace authcheck::checker::search {

/// For the slots of one side.
class Keeper {
 public:
  /// It asks no solver, so the same sources give the same invariants.
  Keeper(const Terms& initial, const std::vector<Symbol>& runs);

  /// For each slot, over the hole `value`.
  [[nodiscard]] Terms invariants() const;
  /// Proposes the lemmas. It comes before the methods below.
  void prove(Context& context);
  /// Null unless the call is given some slot.
  [[nodiscard]] Term before(Term call) const;
  void use(Path& path, Term call) const;
  /// The instances from which the goal follows, if it is the upkeep of one of the runs. Else none.
  [[nodiscard]] std::vector<Instance> upkeep(const obligations::Goal& goal) const;

 private:
  [[nodiscard]] Term are_good(const std::vector<Version>& versions) const;
  [[nodiscard]] Term sizes(Term call, const std::vector<Version>& versions) const;
  [[nodiscard]] Term after(Term call) const;
  [[nodiscard]] Term has_found(Term call) const;
  Term of_call(Term call, Symbol caller, Path* proof) const;
  Term step_of(Term call, Path* proof) const;
  bool show(Path& path, Lattice& lattice, const std::vector<Version>& versions);
  bool show_step(Path& path, Lattice& lattice, Term call);
  std::optional<std::vector<Lemma>> pass(Context& context);

  logic::Theory& theory_;
  Flow flow_;
  std::vector<Slot> slots_;
  std::vector<Version> initial_;
  /// Each with what follows in a step, over the parameters.
  std::map<Symbol, std::pair<std::size_t, Term>> lemmas_;
  std::size_t start_up_ = 0;  ///< A lemma.
};

/// For all sides.
class Keepers {
 public:
  Terms guess(const Terms& initial, const std::vector<Symbol>& runs) {
    return all_.emplace_back(initial, runs).invariants();
  }
  /// The instances for a goal of upkeep, and nothing for any other. From now on, the context knows the
  /// lemmas.
  std::optional<std::vector<Instance>> prove(const obligations::Goal& goal, Context& context);

 private:
  std::list<Keeper> all_;
};

}  // namespace authcheck::checker::search
