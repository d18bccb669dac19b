// Finds the instances for a goal of a backend: by cases, and else by induction on the list that it is about.
#pragma once

#include "checker/search/backend/lists.h"
#include "checker/search/backend/numerals.h"
#include "checker/search/invariants/contracts.h"
#include "checker/search/lists/induction.h"

namespace authcheck::checker::search {

class Cases {
 public:
  /// All the goals have been derived.
  explicit Cases(Context& its_context);

  std::optional<std::vector<Instance>> prove(const obligations::Goal& goal);

  Context& context;
  /// If set, it may push instances of the user's lemmas in an open case, and answers whether it has.
  std::function<bool(Path&)> hinted;
  /// The claim at which the last search has stopped. None if it has run out of steps.
  std::optional<obligations::Goal::Step> open;
  bool has_met_recursion = false;  ///< Whether the case in which it has stopped has a recursive call.

 private:
  /// What is being proved. Each may use the lemmas of the later ones, and only a goal unfolds calls by
  /// itself.
  enum class Task : std::uint8_t { Goal, Packing, Numeral };

  Ghosts::Search for_lemma(Task task);
  bool follow(Path& path, std::span<const obligations::Goal::Step> steps);
  bool settle(Path& path, int unfoldings);
  std::optional<std::vector<Instance>> by_cases(const obligations::Goal& goal);
  std::optional<Instance> by_induction(const obligations::Goal& goal);

  Lattice lattice_;
  ShapeLaws laws_{context, lattice_};
  Contracts contracts_{context, lattice_, laws_};
  ListLaws lists_{context};
  Numerals numerals_;
  Task task_ = Task::Goal;
};

}  // namespace authcheck::checker::search
