// A parser that checks the width of each item gives a list of such items. That is a shape of its result,
// which is found as a fixed point. A clause can then do without the parser.
#pragma once

#include "checker/search/shapes/laws.h"

namespace authcheck::checker::search {

class Widths {
 public:
  explicit Widths(Context& context) : context_(context), lattice_(context.theory), laws_(context, lattice_) {}

  /// Pushes the shape of what the call gives. Answers whether there is one, and it is new.
  bool apply(Path& path, std::size_t number);

 private:
  struct Law {
    Symbol shape;
    std::size_t lemma;
  };
  std::optional<Law> infer(Symbol function);

  Context& context_;
  Lattice lattice_;
  ShapeLaws laws_;
  std::map<Symbol, std::optional<Law>> known_;
};

}  // namespace authcheck::checker::search
