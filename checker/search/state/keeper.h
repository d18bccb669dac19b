// The invariant of a component's own state: each slot has a shape, and holds only entries that the code has
// made.
//
// It is found as a fixed point, by passes through the functions that are given the state. The last pass
// proves a lemma for each of them: a real call from a good state finds only good entries, hands good states
// to its own calls, and leaves a good state. The other searches use that whenever they unfold such a call.
#pragma once

#include <list>

#include "checker/search/shapes/laws.h"
#include "checker/search/state/entries.h"
#include "checker/search/state/flow.h"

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
  struct Slot {
    Term initial;
    Symbol shape = 0;
    Entries entries;
    bool is_free = false;  ///< Nothing is said of its entries.
    Symbol is_entry =
        0;  ///< A ghost function, as is the next. The one before that gives a key at which it fails.
    Symbol is_good = 0;
  };
  struct Pass;

  void define(Slot& slot);
  [[nodiscard]] Term is_good(const Version& version) const;
  [[nodiscard]] Term after(Term call) const;
  [[nodiscard]] Terms alternatives(const Slot& slot, Term entry) const;
  Term found_in(const Version& version, Term key, Path* proof) const;
  Term step_of(Term call, Path* proof) const;
  std::optional<std::vector<Lemma>> pass(Context& context);
  bool show(Pass& pass, const Version& version);
  bool show_shape(Pass& pass, Slot& slot, Term value);

  logic::Theory& theory_;
  Flow flow_;
  std::vector<Slot> slots_;
  std::map<Symbol, std::pair<std::size_t, Term>>
      lemmas_;                ///< With what follows in a step, over the parameters.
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
