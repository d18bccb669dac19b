// An accumulator that a function only adds to, and hands on in its result, can be taken out of the call:
//
//     f x text = text ^ f x ""          f x items = f x [] @ items          f x sum = sum + f x 0
#pragma once

#include <map>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

class Frames {
 public:
  explicit Frames(Context& context) : context_(context) {}

  bool has_law(Symbol function) { return law(function, Op::Ends).has_value(); }
  /// Pushes the law in place of the call, unless its accumulator is empty. Answers whether it has.
  bool take_out(Path& path, std::size_t number);

 private:
  struct Law {
    std::size_t place;
    Terms parameters;  ///< The function's, with what stays of the accumulator, and then what is taken out.
    Term claim;
    std::size_t lemma = 0;
  };

  const std::optional<Law>& law(Symbol symbol, Op flag);
  bool prove(Law& law, Term whole, Op flag);

  Context& context_;
  std::map<std::pair<Symbol, Op>, std::optional<Law>> laws_;
};

}  // namespace authcheck::checker::search
