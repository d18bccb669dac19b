// The members of a unit, with their values after start-up.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "model/concrete/machine.h"
#include "model/typing/units.h"

namespace authcheck::checker::baseline {

struct Member {
  std::string path;  ///< From the unit: "Verifier.get".
  const typing::Member* member;
  concrete::Value value;
};

/// Its values and exceptions at any depth, in the order of their definitions. Those of an alias of a
/// library's module count only in a built-in unit.
std::vector<Member> members_of(const typing::Units& units, concrete::Machine& machine, std::uint32_t unit);

bool is_function(const typing::Units& units, const Member& member);

/// The modules of the sources whose members an expression of the spec names: each as its unit, and the start
/// of the paths inside it.
std::set<std::pair<std::uint32_t, std::string>> modules_named_by(const typing::Units& units,
                                                                 const core::Unit& expression);

}  // namespace authcheck::checker::baseline
