// A tally is a ghost function that adds something up over all the parts of a value. So what is true of each
// part, but is no shape, becomes linear arithmetic:
//
//     misfits v = 0                        each array in v has as many items as its length says
//     nodes (l :: r :: rest) < nodes (Node (l, r) :: rest)
//
// A path treats a tally as an operator, and is given its laws as its argument becomes known.
#pragma once

#include "checker/search/invariants/strays.h"
#include "checker/search/shapes/laws.h"

namespace authcheck::checker::search {

class Tallies {
 public:
  Tallies(Context& context, Lattice& lattice, ShapeLaws& laws);

  /// Counts of what code may rely on there being none of in a value: arrays of another length than they say,
  /// and strings that are no hexadecimal forms. Those that the shape rules out are left out.
  Terms flaws(Symbol shape, Term value);
  /// What may fall in a work list that grows: the nodes of its trees, or else the sum of its integers.
  Terms weights(Symbol shape, Term list);

 private:
  /// It may call the function, whose first argument picks one of several rules.
  using Rule = std::function<Term(Symbol self)>;
  struct Flaw {
    Symbol function;
    std::function<bool(const logic::Shape&)> may_have;  ///< At its top.
  };

  // tallies.cpp
  Term sum_over_fields(Symbol self, const std::function<Term(Symbol constructor, Term fields)>& of_block);
  void define_flaws();
  Term nodes(Symbol shape, Term value);
  std::optional<Symbol> item_in(Symbol shape);
  std::string outline(Symbol shape);
  bool has_part(Symbol shape, const std::function<bool(Symbol)>& is_it) const;
  [[nodiscard]] bool may_have(const Flaw& flaw, Symbol shape) const;

  // tally_laws.cpp
  Symbol define(const std::string& name, const Rule& rule);
  void add_total(Symbol function, std::size_t lemma);
  Use total(Term call) { return context_.use({Instance::Theorem{totals_.at(call->symbol)}, call->args}); }
  void observe(Path& path, Term term);
  void add_laws(Path& path, Term call);
  void add_law_with(Path& path, Term call, Term other);
  Use law_of_lists(Term call, Term list, Term second);

  Context& context_;
  Lattice& lattice_;
  ShapeLaws& laws_;
  Term rule_, value_;  ///< The parameters of each tally.
  std::optional<Strays> strays_;
  std::optional<std::vector<Flaw>> flaws_;
  std::optional<Symbol> numbers_;
  std::map<std::string, Term> nodes_;     ///< Calls on `value_`, by the outlines of shapes.
  std::map<Symbol, std::size_t> totals_;  ///< The lemmas that they end, and are not negative.
  TermMap<std::size_t> list_laws_;        ///< By their claims.
};

}  // namespace authcheck::checker::search
