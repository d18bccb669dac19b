// The lemmas that no user should have to write: that values have their types, and that plain recursions end.
#pragma once

#include "checker/search/hints/rule.h"
#include "checker/search/hints/signatures.h"
#include "checker/search/shapes/laws.h"
#include "checker/trusted/smt/session.h"

namespace authcheck::checker::search {

class Routine {
 public:
  explicit Routine(Context& own) : context(own), signatures(own.theory), laws_(own, signatures.lattice) {}

  Context& context;
  Signatures signatures;
  Session session;          ///< All others are made from it.
  std::vector<Rule*> aids;  ///< Proved lemmas, which may say that a callee ends.

  // Each is null if it is known to fail, or says nothing.

  Rule* inclusion(Symbol inner, Symbol outer);
  Rule* listing(Symbol list);
  Rule* appending(Symbol list);
  Rule* comparable(Symbol a, Symbol b);
  /// Its length.
  Rule* substring();
  /// The shape of an `Element` or a `Lookup`.
  Rule* item(Op op, Symbol whole);
  /// That a call ends, and has its shape. Else that it has it if it ends.
  Rule* contract(Symbol function, const CallShape& shape, bool is_known_to_end);

 private:
  struct Contracts {
    Rule total, partial;
    bool is_structural;
  };

  Rule* law(Terms parameters, Term premise, Term conclusion);
  Contracts contracts_of(Symbol function, const CallShape& shape);
  std::optional<Rule::Source> by_induction(Symbol function, const Rule& rule, const Terms& measures);

  ShapeLaws laws_;
  Term x_ = context.fresh(logic::Sort::Value, "x"), y_ = context.fresh(logic::Sort::Value, "y");
  Term i_ = context.fresh(logic::Sort::Int, "i");
  TermMap<Rule> stated_;
  std::map<const CallShape*, Contracts> contracts_;
  std::vector<Symbol> under_way_;
};

}  // namespace authcheck::checker::search
