// Numbers of a varying width, which one recursion writes digit by digit and another reads.
//
// An example shows what the reader gives. There is then one lemma for each digit, from the last to the first.
// With seven bits to a byte, and a reader that has a position, a shift and a sum, that for the digit k is:
//
//     0 <= n <= max_int / 128^k,  0 <= sum < 128^k   =>
//     read (before ^ write n ^ after) (length before) (7 * k) sum  =  Some (sum + 128^k * n, end)
#pragma once

#include "checker/search/backend/ghosts.h"

namespace authcheck::checker::search {

class Numerals {
 public:
  /// `by_cases` needs no lemma of its own.
  Numerals(Context& context, Ghosts::Search by_cases) : context_(context), by_cases_(std::move(by_cases)) {}

  /// Pushes the lemma for a reader's call on what a writer's has given, and answers whether there is a new
  /// one.
  bool apply(Path& path);

 private:
  struct Pair;
  bool apply(Path& path, const Call& writer, const Call& reader);
  std::optional<std::size_t> lemma_for(const Pair& pair);

  Context& context_;
  Ghosts::Search by_cases_;
  TermMap<std::optional<std::size_t>> lemmas_;  ///< By the reader's call.
};

}  // namespace authcheck::checker::search
