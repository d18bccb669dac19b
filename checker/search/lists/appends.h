// How a function that walks along a list passes over an append. Two laws are tried:
//
//     f (a @ b) = f a @ f b            or with `^`, as `List.map` and `String.concat` do
//     f s (a @ b) = f (f s a) b        unless it has left early, as folds, tests and searches do
#pragma once

#include <map>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

class Appends {
 public:
  explicit Appends(Context& context) : context_(context) {}

  /// The place of the list among its arguments, if the function has a law.
  std::optional<std::size_t> list_of(Symbol function);
  /// Pushes the law in place of a call whose list is `front @ back`, if the premise holds.
  void split(Path& path, std::size_t number, Term front, Term back, Term premise);

 private:
  struct Law {
    std::size_t list;
    Terms parameters;  ///< The function's, with the front in place of the list, and then the back.
    Term claim;
    std::size_t lemma = 0;
  };

  const std::optional<Law>& law(Symbol function, Op flag);
  bool prove(Law& law, Term whole, Op flag);

  Context& context_;
  std::map<std::pair<Symbol, Op>, std::optional<Law>> laws_;
};

/// The place of the argument whose tail each of the function's own calls is given.
std::optional<std::size_t> walked_list(Context& context, Symbol function);

}  // namespace authcheck::checker::search
