// What holds of every call of a function, from a short list of guesses: that it only reverses or joins lists,
// whatever it is called, or that it gives a Boolean, an integer, a list of digests or any list, and which
// argument is as long as that.
#pragma once

#include <map>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

class Postconditions {
 public:
  explicit Postconditions(Context& context) : context_(context) {}

  /// Pushes the postconditions. Where one says all about the result, the call is closed.
  void apply(Path& path, std::size_t number);
  /// Pushes a formula over the parameters of its function, if that holds of every call.
  void offer(Path& path, std::size_t number, Term formula);
  bool is_exact(Symbol function) {
    if (!known_.contains(function)) find(function);
    return !known_[function].empty() && known_[function][0].is_exact;
  }

 private:
  struct Postcondition {
    Term formula;  ///< Over the function's parameters.
    bool is_exact = false;
    std::size_t lemma = 0;
  };
  void find(Symbol function);
  void push(Path& path, std::size_t number, const Postcondition& one);
  std::vector<Postcondition> guesses(Term call);
  [[nodiscard]] std::vector<Number> widths() const;
  const std::vector<Symbol>& digest_lists();
  bool prove(Term call, Postcondition& guess);

  Context& context_;
  std::map<Symbol, std::vector<Postcondition>> known_;
  TermMap<std::optional<Postcondition>> offers_;  ///< By the call on parameters, and the formula.
  std::vector<Symbol> digest_lists_;              ///< A shape for each hash.
};

}  // namespace authcheck::checker::search
