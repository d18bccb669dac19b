// A size that doubles at each level of a tree which passes some test is a power of two, until it wraps round
// to `min_int` and then 0. No linear fact is inductive here, but the list of those 64 values is.
#pragma once

#include <map>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

class Doublings {
 public:
  explicit Doublings(Context& context) : context_(context) {}

  /// Pushes that the call gives no negative number but `min_int`, if that is so. Answers whether it has.
  bool apply(Path& path, std::size_t number);

 private:
  std::optional<std::size_t> prove(Symbol size, Symbol test);

  Context& context_;
  std::map<std::pair<Symbol, Symbol>, std::optional<std::size_t>> lemmas_;
};

}  // namespace authcheck::checker::search
