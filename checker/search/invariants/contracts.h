// That calls end and misuse nothing. Functions that call each other get their contracts together, as a fixed
// point: each pass through a body widens the premises of its calls and the cases of its result, until none
// does.
#pragma once

#include <list>

#include "checker/search/invariants/contract.h"
#include "checker/search/invariants/ranks.h"
#include "checker/search/shapes/laws.h"

namespace authcheck::checker::search {

class Contracts {
 public:
  Contracts(Context& context, Lattice& lattice, ShapeLaws& laws)
      : context_(context), lattice_(lattice), laws_(laws) {}

  /// For `Path::advise`. It settles `Ends` of a call by a contract, and questions about shapes by their laws.
  bool advise(Path& path, Term question);
  /// With `is_fine`, each call gets a contract of its own, which says more and costs more. Without, only one
  /// does for which no other is found.
  void begin(Path& path, bool is_fine) { is_fine_ = is_fine, failure.reset(), attach(path); }

  /// The last function for which no contract was found, and why.
  struct Failure {
    Symbol function;
    bool may_loop;
  };
  std::optional<Failure> failure;
  /// If set, it is the first to be asked whether a call ends, and answers as `advise` does.
  std::function<bool(Path&, Term question)> hinted;

 private:
  struct Lemma {
    Contract contract;
    std::size_t number;
  };
  struct Group {
    std::deque<Contract> members;
    std::map<Symbol, bool> has;  ///< Whether a function belongs in it.
    std::vector<Uses> uses;
    Descents descents;
    std::size_t current = 0;
    bool has_changed = false;
    bool has_wider_premise = false;
  };

  void attach(Path& path);
  bool apply(Path& path, Term call);
  bool apply_known(Path& path, Term call);
  bool apply_coarse(Path& path, Term call);
  bool apply_fine(Path& path, Term call);
  static bool apply(Path& path, Term call, const Lemma& lemma);
  [[nodiscard]] std::vector<const Lemma*> lemmas_of(Symbol function) const;
  const Lemma* lemma_for(Contract first);
  const Lemma* infer(Group& group);
  const Lemma* propose(Group& group);
  void pass(Group& group);
  void recur(Path& path, Term call, Group& group);
  bool explain(Path& path, Term call);
  bool is_with(Symbol function, Group& group) const;

  Context& context_;
  Lattice& lattice_;
  ShapeLaws& laws_;
  bool is_fine_ = false;
  Group* group_ = nullptr;  ///< The innermost that is under way.
  std::list<Lemma> lemmas_;
  /// What has come of each first premise, by its function and fineness.
  std::map<std::tuple<Symbol, bool, std::uint32_t>, std::variant<const Lemma*, Failure>> outcomes_;
};

}  // namespace authcheck::checker::search
