// A function that counts the set bits of an integer by halving it, as an index into what a bitmap describes.
// With `low` and `high` for the bits of `x` below `j` and from `j` on:
//
//     ones x = ones low + ones high        ones low <= j        x < 2^k  =>  ones high <= k - j
//
// Bit `j` of `x` narrows the bounds on `ones high` by one.
#pragma once

#include <map>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

class BitCounts {
 public:
  explicit BitCounts(Context& context) : context_(context) {}

  /// Pushes those laws, if the call is such a count of the low or the high bits of an integer.
  void apply(Path& path, Term call);

 private:
  Context& context_;
  std::map<Symbol, std::optional<std::size_t>> lemmas_;
};

}  // namespace authcheck::checker::search
