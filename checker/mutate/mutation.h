// Small changes to the checked code, each of which a spec with teeth should notice.
#pragma once

#include <string>
#include <vector>

#include "model/base/source.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::checker {

struct Mutation {
  Place place;  ///< In a source of the spec.
  std::string replacement;
  bool whole = false;  ///< Both texts are expressions, and should be of one type.
};

/// In the order of the sources, for all the user's functions that the backend and the components reach.
/// They are made from the text, so some are not valid.
std::vector<Mutation> mutations_of(const obligations::SpecText& spec, const obligations::Resolved& resolved);

obligations::SpecText mutated(obligations::SpecText spec, const Mutation& mutation);

/// Whether the mutant is well typed, with the changed expression at the type that it had.
bool is_valid(const obligations::SpecText& spec, const Mutation& mutation);

/// "`<` becomes `<=`"
std::string describe(const Mutation& mutation);

}  // namespace authcheck::checker
