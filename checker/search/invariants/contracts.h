// That calls end and misuse nothing. Functions that call each other get their contracts together, as a fixed
// point: each pass through a body widens the premises of its calls and the cases of its result, until none
// does.
#pragma once

#include <list>

#include "checker/search/invariants/bit_counts.h"
#include "checker/search/invariants/contract.h"
#include "checker/search/invariants/ranks.h"

namespace authcheck::checker::search {

/// How much the contracts of a goal say. Each costs more than the one before.
enum class Effort : std::uint8_t {
  Plain,  ///< A call gets a fine contract only if no other is found.
  Fine,   ///< Each call gets a contract of its own.
  Rich,   ///< That speaks of flaws, surroundings and counts of bits too.
};

class Contracts {
 public:
  Contracts(Context& context, Lattice& lattice, ShapeLaws& laws)
      : context_(context), lattice_(lattice), laws_(laws) {}

  /// For `Path::advise`. It settles `Ends` of a call by a contract, and questions about shapes by their laws.
  bool advise(Path& path, Term question);
  void begin(Path& path, Effort effort);
  /// Whether one of these functions has what rich contracts speak of.
  [[nodiscard]] bool may_be_richer(const std::set<Symbol>& functions) const;
  /// A real run bounds the sizes that a call which raises was given, so it gets a second contract. Answers
  /// whether that closes the path.
  bool sharpen(Path& path);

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
    bool has_many_cases = false;
  };

  void attach(Path& path);
  bool apply(Path& path, Term call);
  bool apply_known(Path& path, Term call);
  bool apply_coarse(Path& path, Term call);
  bool apply_fine(Path& path, Term call);
  bool apply_weighed(Path& path, Term call);
  bool apply_own(Path& path, Term call);
  Describer describer();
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
  Tallies tallies_{context_, lattice_, laws_};
  BitCounts bit_counts_{context_};
  bool is_fine_ = false, is_rich_ = false, weighs_ = false;
  Group* group_ = nullptr;  ///< The innermost that is under way.
  std::list<Lemma> lemmas_;
  /// What has come of each first premise, by its function and by those three.
  std::map<std::tuple<Symbol, bool, bool, bool, std::uint32_t>, std::variant<const Lemma*, Failure>>
      outcomes_;
};

}  // namespace authcheck::checker::search
