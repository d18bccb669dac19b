// The search for a proof of a goal. It gives instances, which only the kernel can turn into `Proved`.
#pragma once

#include <optional>
#include <string>

#include "checker/search/induction/relations.h"
#include "checker/search/invariants/contracts.h"

namespace authcheck::checker::search {

/// The lemmas that it finds serve all later goals of the theory. Create it once all the goals have been
/// derived.
class Prover {
 public:
  Prover(
      logic::Theory& theory, Kernel& kernel, IsView is_view = [](Symbol) { return false; });

  /// With `about_collisions`, the goal is likely to need that digests determine what was hashed.
  std::optional<std::vector<Instance>> prove(const obligations::Goal& goal, bool about_collisions = false);

  /// A case that the last search could not settle.
  struct OpenCase {
    std::optional<obligations::Goal::Step> step;  ///< None if the search ran out of steps.
    Terms calls;                                  ///< Each with its result after it.
    std::optional<Contracts::Failure> failure;
    Terms facts;
  };
  [[nodiscard]] const OpenCase& open() const { return open_; }
  [[nodiscard]] Context& context() { return context_; }
  [[nodiscard]] Contracts& contracts() { return contracts_; }
  [[nodiscard]] const Relations& relations() const { return relations_; }

  /// If set, it may push instances of the user's lemmas in an open case, and answers whether it has.
  std::function<bool(Path&)> hinted;

 private:
  bool follow(Path& path, std::span<const obligations::Goal::Step> steps);
  bool settle(Path& path, int unfoldings);
  bool is_open(Path& path, std::size_t call) const;
  std::optional<std::size_t> decided_call(Path& path, bool is_eager, bool reads);
  std::vector<std::pair<std::size_t, End>> leaders(Path& path);

  Context context_;
  Lattice lattice_;
  ShapeLaws laws_;
  Contracts contracts_;
  Loops loops_;
  Relations relations_;
  OpenCase open_;
  bool has_loops_ = false;
  std::int64_t steps_for_lemmas_ = 0;  ///< In each open case.
};

}  // namespace authcheck::checker::search
