// An accumulator that a function only adds to, and hands on in its result, can be taken out of the call:
//
//     f x text = text ^ f x ""          f x stack = f x [] @ stack
//     f x sum = sum + f x 0             f x queue = queue @ f x []
#pragma once

#include <map>

#include "checker/search/lists/appends.h"
#include "checker/search/lists/postconditions.h"

namespace authcheck::checker::search {

/// What is taken out of an accumulator.
struct Frame {
  enum class Kind : std::uint8_t { Text, Stack, Queue, Sum };
  Kind kind;
  Term value;

  /// The accumulator, given the rest of it.
  [[nodiscard]] Term around(Term rest) const;
  /// The rest of a normal term. Null if the frame is not seen in it.
  [[nodiscard]] Term rest_of(Term whole) const;
  /// That the two can be put together.
  [[nodiscard]] Term fits(Term rest) const;
};

class Frames {
 public:
  Frames(Context& context, Appends& appends, Postconditions& postconditions)
      : context_(context), appends_(appends), postconditions_(postconditions) {}

  bool has_law(Symbol function) { return !laws(function, Op::Ends).empty(); }
  /// Pushes a law in place of the call, unless its accumulators are empty. Answers whether it has.
  bool take_out(Path& path, std::size_t number);

 private:
  struct Law {
    std::size_t place;
    Frame frame;
    Term call;         ///< On variables, and tuples of them.
    Terms parameters;  ///< Those, with the rest of the accumulator in its place, and then the frame.
    Term claim;
    std::size_t lemma = 0;
  };

  const std::vector<Law>& laws(Symbol symbol, Op flag);
  bool prove(Law& law, Term whole, Op flag);

  Context& context_;
  Appends& appends_;
  Postconditions& postconditions_;
  std::map<std::pair<Symbol, Op>, std::vector<Law>> laws_;
};

}  // namespace authcheck::checker::search
