// The search for a proof of a goal. It gives instances, which only the kernel can turn into `Proved`.
#pragma once

#include <optional>
#include <string>

#include "checker/search/clauses/conjectures.h"
#include "checker/search/explain/open_case.h"
#include "checker/search/invariants/contracts.h"
#include "checker/search/summaries/tags.h"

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
  [[nodiscard]] const OpenCase& open() const { return open_; }
  [[nodiscard]] Context& context() { return context_; }
  [[nodiscard]] Contracts& contracts() { return contracts_; }

  /// If set, it may push instances of the user's lemmas in an open case, and answers whether it has.
  std::function<bool(Path&)> hinted;

 private:
  /// How the calls of a goal are looked at. Which is best is a guess, so each is tried that may differ.
  enum class Way : std::uint8_t { Likely, Contrary, Simplified };

  std::optional<std::vector<Instance>> prove_safe(const obligations::Goal& goal, Effort effort);
  std::optional<std::vector<Instance>> prove_related(const obligations::Goal& goal, bool about_collisions,
                                                     Way way);
  std::optional<std::vector<Instance>> prove_by_clauses(const obligations::Goal& goal);
  std::optional<std::vector<Instance>> search(Path& path, const obligations::Goal& goal, std::int64_t steps);
  bool simplify(Path& path);
  bool follow(Path& path, std::span<const obligations::Goal::Step> steps);
  bool settle(Path& path, int unfoldings);
  bool is_open(Path& path, std::size_t call) const;
  std::optional<std::size_t> decided_call(Path& path, bool is_eager, bool reads);
  std::vector<std::pair<std::size_t, End>> leaders(Path& path);

  Context context_;
  Lattice lattice_;
  ShapeLaws laws_;
  Contracts contracts_;
  Tags tags_{context_};
  Loops loops_;
  ListAlgebra lists_{context_};
  /// What fails with the calls as they are may succeed once they are simplified, so each way has its own.
  Relations as_written_, simplified_;
  Relations* relations_ = &as_written_;
  Conjectures conjectures_{simplified_};
  bool puts_off_ = false;
  OpenCase open_;
  bool has_loops_ = false, has_lists_ = false;  ///< In the goal at hand.
  int lemmas_in_case_ = 0;
  std::int64_t steps_for_lemmas_ = 0;  ///< In each open case.
};

}  // namespace authcheck::checker::search
