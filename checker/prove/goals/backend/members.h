// The values of a backend as terms, and what they can reach.
#pragma once

#include <map>
#include <set>
#include <string>

#include "checker/prove/goals/goal.h"
#include "checker/prove/goals/world.h"

namespace authcheck::obligations::inline by_paths {

/// One side of a backend.
struct Members {
  symbolic::Term return_, bind, auth, unauth, run;
  std::map<std::string, symbolic::Term> evidence;
  std::map<std::string, std::size_t> arities;
  symbolic::TermList cells;  ///< All that these can reach at start-up.
  /// One for each exception that their code can tell from the others, and one for all the others.
  std::vector<std::pair<std::int64_t, std::string>> exceptions;
};

Sides<Members> import_members(World& world);

/// Runs code that must be a function of its arguments alone, so that neither the moment of a call nor the
/// number of calls can matter. It may use cells of its own making, if it lets go of them.
class Purity {
 public:
  /// Between the steps of a computation, these cells hold what they held at start-up. Reading one is no
  /// effect, so long as no step writes to it in between.
  explicit Purity(std::set<std::int64_t> constant_cells) : constant_cells_(std::move(constant_cells)) {}

  symbolic::Outcome attempt(symbolic::Run& run, const std::string& what,
                            const std::function<symbolic::Term()>& work) const;
  /// Each partial application must be pure, and must return.
  symbolic::Term call(symbolic::Run& run, const std::string& what, symbolic::Term function,
                      std::span<const symbolic::Term> arguments) const;

  [[nodiscard]] bool is_constant(symbolic::Term cell) const {
    return constant_cells_.contains(cell->head.tag);
  }
  /// To be called at the end of each path through the backend's code.
  void note_writes(const symbolic::Run& run) const;

 private:
  void note(const symbolic::Effects::Access& access) const;

  std::set<std::int64_t> constant_cells_;
  /// For each of those that is used: whether a step writes to it, or else pure code reads it.
  mutable std::map<std::int64_t, bool> is_written_;
};

}  // namespace authcheck::obligations::inline by_paths
