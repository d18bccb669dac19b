// A function may be safe only because of what another has found of its arguments: that a tree is perfect,
// that all the items of a list pass a test, or how often a number can be halved. That call is then a part of
// its premise, and takes its steps alongside:
//
//     view t = x  &&  perfect height t = true  &&  height <= 32     =>     down height x ends
#pragma once

#include "checker/search/invariants/description.h"

namespace authcheck::checker::search {

struct Companion {
  Term call;    ///< On variables of its own.
  Term result;  ///< A variable too.
  Term own;     ///< A place in one of those,
  Term other;   ///< and a place in an earlier variable, which holds the same.

  /// Those of the call, and then the result.
  [[nodiscard]] Terms variables() const;
  [[nodiscard]] Term formula() const;
  /// Adds its variables to the sample, if the path has a call that fits.
  bool extend(Sample& sample) const;
};

/// The calls on the path that give an integer for a part of the sample, or for what that was made from.
std::vector<Companion> companions_of(const Sample& sample, Symbol function);

/// A call that would be a companion after one more step, since the first step of a loop has been taken.
std::optional<std::size_t> lagging_call(Path& path, Term call);

}  // namespace authcheck::checker::search
