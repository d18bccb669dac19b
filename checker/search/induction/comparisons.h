// Loops that compare two strings byte by byte, as code does that must take constant time. Runs on a few
// strings show what such a loop gives just if they are equal, and one induction proves it:
//
//     loop a b i differing = 0    <=>    differing = 0  &&  a and b are equal from i on
#pragma once

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

class Comparisons {
 public:
  explicit Comparisons(Context& context) : context_(context) {}

  /// If the call starts such a loop, it pushes the lemma and closes the call. Answers whether it has.
  bool apply(Path& path, std::size_t call);

  /// Over the two strings, the number of bytes that are done, and the accumulators.
  struct Statement {
    Terms parameters;
    Term call, premise, conclusion;
    std::size_t lemma = 0;
  };

 private:
  Context& context_;
  TermMap<std::optional<Statement>> statements_;  ///< By the first call, and the length of its strings.
};

}  // namespace authcheck::checker::search
