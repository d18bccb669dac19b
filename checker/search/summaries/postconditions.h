// What holds of every call of a function, from a short list of guesses: that it only reverses or joins lists,
// whatever it is called, or that it gives a Boolean.
#pragma once

#include <map>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

class Postconditions {
 public:
  explicit Postconditions(Context& context) : context_(context) {}

  /// Pushes the postcondition, if there is one. Where it says all about the result, the call is closed.
  void apply(Path& path, std::size_t call);

 private:
  struct Postcondition {
    Term formula;  ///< Over the function's parameters.
    bool is_exact;
    std::size_t lemma = 0;
  };
  [[nodiscard]] std::vector<Postcondition> guesses(Term call) const;
  bool prove(Term call, Postcondition& guess);

  Context& context_;
  std::map<Symbol, std::optional<Postcondition>> known_;
};

}  // namespace authcheck::checker::search
