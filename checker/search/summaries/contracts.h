// That calls end and misuse nothing. The contract of a recursive function is a summary: on arguments of some
// shapes, between which some inequalities hold, it ends, and its result is in one of some cases.
#pragma once

#include <list>

#include "checker/search/shapes/laws.h"
#include "checker/search/summaries/summary.h"

namespace authcheck::checker::search {

class Contracts {
 public:
  Contracts(Context& context, Lattice& lattice, ShapeLaws& laws)
      : context_(context), lattice_(lattice), laws_(laws) {}

  /// For `Path::advise`. It settles `Ends` of a call by a contract, and questions about shapes by their laws.
  bool advise(Path& path, Term question);

  /// The last function for which no contract was found, and why.
  struct Failure {
    Symbol function;
    bool may_loop;
  };
  std::optional<Failure> failure;
  /// If set, it is the first to be asked whether a call ends, and answers as `advise` does.
  std::function<bool(Path&, Term question)> hinted;

 private:
  struct Contract {
    Symbol function;
    Summary summary;
    Term call;
    std::vector<Terms> measures;   ///< Those that may yet do. The last is being tried.
    std::optional<Pattern> wider;  ///< A premise that its own calls need.
    bool has_changed = false;
  };

  Contract start(Symbol function, Pattern premise);
  bool infer(Contract& contract);
  bool pass(Contract& contract, Path& path);
  bool descends(Path& path, Contract& contract, const Terms& values);
  void add_sizes(Term value, Symbol shape, int depth, Terms& sizes) const;

  Context& context_;
  Lattice& lattice_;
  ShapeLaws& laws_;
  std::list<Contract> finished_;  ///< Those with no lemma have failed.
  std::vector<Contract*> under_way_;
};

}  // namespace authcheck::checker::search
