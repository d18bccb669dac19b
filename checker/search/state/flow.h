// Where the slots of a component's own state go in the definitions: which arguments and results they are.
#pragma once

#include <map>
#include <set>

#include "checker/search/path/context.h"

namespace authcheck::checker::search {

/// A term that is the value of a slot at some time, or a list of some of its entries.
struct Version {
  Term term;
  std::size_t slot;
};

class Flow {
 public:
  /// Each of the `runs` takes the slots of two moments last, and gives a pair with their tuple as its second
  /// part.
  Flow(const Terms& initial, const std::vector<Symbol>& runs);

  /// Those that are given some slot, each as a call on its parameters.
  [[nodiscard]] Terms functions() const;
  [[nodiscard]] std::vector<Version> given(Term call) const;
  [[nodiscard]] std::vector<Version> left(Term call) const;
  /// If the call searches a list, the entry that it has found once it gives a `Some`.
  [[nodiscard]] std::optional<Version> found(Term call) const;
  /// What that entry has been tested for.
  [[nodiscard]] Term test_of_found(Term call) const;
  /// The functions that go along a list, and have no cell.
  [[nodiscard]] const std::vector<Symbol>& walkers() const { return walkers_; }
  /// What a term in the definition of the function is made from, by choices and by updates of maps and lists.
  [[nodiscard]] std::vector<Version> sources(Symbol function, Term term) const;
  [[nodiscard]] bool is_list(std::size_t slot) const { return lists_.contains(slot); }

 private:
  /// Its terms are over the parameters.
  struct Passing {
    std::map<std::size_t, std::size_t> given;  ///< The slots, by the places of arguments.
    std::map<std::size_t, Term> left;          ///< By slot.
    std::optional<Version> found;
    Term test;
    std::optional<Version> stored;  ///< The list of an argument that it puts among the entries.
  };

  [[nodiscard]] Term own_call(Symbol function) const;
  [[nodiscard]] Version at(Term call, Version own) const;
  [[nodiscard]] bool may_be_list(std::size_t slot) const;
  [[nodiscard]] std::optional<std::size_t> slot_of(Symbol function, Term contents) const;
  bool follow(Symbol function);
  bool add_walk(Symbol function, std::size_t place, std::size_t slot);

  logic::Theory& theory_;
  Terms initial_;
  std::map<Symbol, Passing> passings_;
  std::set<std::size_t> lists_;
  std::vector<Symbol> walkers_;
};

}  // namespace authcheck::checker::search
