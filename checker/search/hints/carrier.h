// Carries terms from the theory in which hints are read to that of the goals.
//
// Both began with the same goals, so their first functions agree. Any later one is defined anew as a ghost
// function, through the theory's public methods, and so a certificate holds it.
#pragma once

#include <map>

#include "model/logic/theory.h"

namespace authcheck::checker::search {

class Carrier {
 public:
  /// No hint has been read in `from` yet.
  Carrier(const logic::Theory& from, logic::Theory& to) : theory_(to), shared_(from.functions().size()) {}

  [[nodiscard]] bool is_ghost(logic::Symbol function) const { return function >= shared_; }
  /// Throws `logic::Malformed`.
  logic::Term carry(logic::Term term);

 private:
  logic::Symbol symbol_of(logic::Term term);
  logic::Symbol define(const logic::Theory& from, logic::Symbol ghost);

  logic::Theory& theory_;
  std::size_t shared_;
  logic::TermMap<logic::Term> terms_;
  std::map<logic::Symbol, std::optional<logic::Symbol>> ghosts_;  ///< None while its callees are defined.
};

}  // namespace authcheck::checker::search
