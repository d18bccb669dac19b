// Small changes to the checked code, each of which a spec with teeth should notice.
#pragma once

#include <string>
#include <string_view>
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
/// They are made from the text, so many are not valid.
std::vector<Mutation> mutations_of(const obligations::SpecText& spec, const obligations::Resolved& resolved);

std::string_view text_of(const Place& place);

/// The changed file, and the spec with it.
Source mutated(const Mutation& mutation);
obligations::SpecText mutated(obligations::SpecText spec, const Mutation& mutation);

/// "`<` becomes `<=`"
std::string describe(const Mutation& mutation);

}  // namespace authcheck::checker
