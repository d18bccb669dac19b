// Carries terms from the theory in which hints are read to that of the goals.
//
// Both began with the same goals, so their first functions agree. Any later one is defined anew as a ghost
// function, through the theory's public methods, and so a certificate holds it. But one that is written just
// as one of the first is taken for that, which lets a hint speak of a function that has no name.
#pragma once

#include <map>

#include "model/logic/theory.h"

namespace authcheck::checker::search {

class Carrier {
 public:
  /// No hint has been read in `from` yet.
  Carrier(logic::Theory& from, logic::Theory& to)
      : from_(from), theory_(to), shared_(from.functions().size()) {}

  bool is_ghost(logic::Symbol function) { return function >= shared_ && !twin_of(function); }
  /// Throws `logic::Malformed`.
  logic::Term carry(logic::Term term);

 private:
  /// One of the first functions, and for each of its parameters the place of the same in the later one.
  struct Twin {
    logic::Symbol function;
    std::vector<std::size_t> places;
  };

  const std::optional<Twin>& twin_of(logic::Symbol function);
  logic::Term with_twins(logic::Term term);
  logic::Symbol symbol_of(logic::Term term);
  logic::Symbol define(logic::Symbol ghost);

  logic::Theory& from_;
  logic::Theory& theory_;
  std::size_t shared_;
  logic::TermMap<logic::Term> terms_;
  std::map<logic::Symbol, std::optional<Twin>> twins_;
  std::map<logic::Symbol, std::optional<logic::Symbol>> ghosts_;  ///< None while its callees are defined.
};

}  // namespace authcheck::checker::search
