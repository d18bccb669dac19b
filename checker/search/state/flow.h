// Where the slots of a component's own state go in the definitions: which arguments and results they are.
#pragma once

#include <map>

#include "checker/search/path/context.h"

namespace authcheck::checker::search {

/// A term that is the value of a slot at some time.
struct Version {
  Term term;
  std::size_t slot;
};

class Flow {
 public:
  /// Each of the `runs` takes the slots last, and gives a pair with their tuple as its second part.
  Flow(logic::Theory& theory, const std::vector<Symbol>& runs, std::size_t slots);

  /// Those that are given some slot, each as a call on its parameters.
  [[nodiscard]] Terms functions() const;
  [[nodiscard]] std::vector<Version> given(Term call) const;
  [[nodiscard]] std::vector<Version> left(Term call) const;
  /// What a term in the definition of the function is made from, by choices and by updates of maps.
  [[nodiscard]] std::vector<Version> sources(Symbol function, Term term) const;

 private:
  struct Passing {
    std::map<std::size_t, std::size_t> given;  ///< The slots, by the places of arguments.
    std::map<std::size_t, Term> left;          ///< By slot, a part of the call on the parameters.
  };

  [[nodiscard]] Term own_call(Symbol function) const;
  bool follow(Symbol function);

  logic::Theory& theory_;
  std::map<Symbol, Passing> passings_;
};

}  // namespace authcheck::checker::search
