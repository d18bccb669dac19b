// The values of a backend as terms, and what they can reach.
#pragma once

#include <map>
#include <set>
#include <string>

#include "obligations/goal.h"
#include "obligations/world.h"

namespace authcheck::obligations {

/// One side of a backend.
struct Members {
  symbolic::Term return_, bind, auth, unauth, run;
  std::map<std::string, symbolic::Term> evidence;
  symbolic::TermList cells;  ///< All that these can reach at start-up.
  /// One for each exception that their code can tell from the others, and one for all the others.
  std::vector<std::pair<std::int64_t, std::string>> exceptions;
};

Sides<Members> import_members(World& world);

/// Runs code that must be a function of its arguments alone, so that neither the moment of a call nor the
/// number of calls can matter. It may use cells of its own making, if it lets go of them.
class Purity {
 public:
  /// These cells hold at all times what they held at start-up, so reading one is no effect.
  explicit Purity(std::set<std::int64_t> constant_cells) : constant_cells_(std::move(constant_cells)) {}

  symbolic::Outcome attempt(symbolic::Run& run, const std::string& what,
                            const std::function<symbolic::Term()>& work) const;
  /// Each partial application must be pure, and must return.
  symbolic::Term call(symbolic::Run& run, const std::string& what, symbolic::Term function,
                      std::span<const symbolic::Term> arguments) const;

 private:
  std::set<std::int64_t> constant_cells_;
};

}  // namespace authcheck::obligations
