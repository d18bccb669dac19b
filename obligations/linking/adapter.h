// Fits an interface to the signature that a client has written for it.
#pragma once

#include <map>
#include <string>

#include "model/typing/substitution.h"

namespace authcheck::obligations::linking {

/// A member of a client's signature that no interface covers.
struct StandIn {
  Place place;
  std::string path;    ///< In the signature: "Authenticatable.float".
  std::string owner;   ///< The component; empty for the backend.
  std::string misfit;  ///< If the interface has the name at another type: that type.
};
using StandIns = std::map<const void*, StandIn>;  ///< By variable, or for a functor by module.

/// A module with all that `formal` asks for. `substitution` opens `binder`, which owns `formal`.
///
/// Each type of `formal` that has a role in a value of `actual` is the type that `actual` has in that role:
/// from `val return : 'a -> 'a job`, `job` is `m`. Each value that `actual` has at a fitting type is that
/// value. Whatever else `formal` names is made up, and each such value or exception goes into `stand_ins`.
const typing::Module* adapt(typing::World& world, const typing::Module* actual, const typing::Module* formal,
                            const typing::Binder* binder, typing::Substitution& substitution,
                            const std::string& owner, StandIns& stand_ins);

}  // namespace authcheck::obligations::linking
