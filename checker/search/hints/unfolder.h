// A proof with no new lemma: it unfolds calls for a few rounds, and applies rules and contracts to them.
//
// Steps that add no case are all taken. Of the others, it looks one ahead, and prefers one that closes a
// case.
#pragma once

#include "checker/search/hints/rule.h"
#include "checker/search/invariants/contracts.h"

namespace authcheck::checker::search {

class Unfolder {
 public:
  Unfolder(Context& context, Contracts& contracts) : context_(context), contracts_(contracts) {}

  std::vector<Rule> rules;
  /// While a lemma is proved: its measure, and its hypothesis if that is to be applied like a rule.
  Terms measure;
  std::optional<Rule> hypothesis;

  /// The instances from which the goal follows. Else `stuck` is the claim at which it has stopped.
  std::optional<std::vector<Instance>> prove(const obligations::Goal& goal, std::int64_t steps);
  const obligations::Goal::Step* stuck = nullptr;

  /// For other searches. Pushes a new instance of a rule, and answers whether there is one. Given `Ends` of a
  /// call, it takes only the rules that may settle that.
  bool apply(Path& path, Term ends = {});

 private:
  struct Move {
    std::function<void()> make;
    int generation;
  };

  bool follow(Path& path, std::span<const obligations::Goal::Step> steps);
  bool settle(Path& path, int splits);
  bool saturate(Path& path, const Path::Next& next, std::size_t first = 0);
  bool summarise(Path& path, Term question = {});
  bool answer_denials(Path& path);
  Term equal_calls(Path& path);
  std::optional<Move> unfolding(Path& path, std::size_t number);
  std::vector<Move> instances(Path& path, const Rule& rule);
  std::vector<Move> instances(Path& path);
  void try_out(Path& path, const Move& move, const Path::Next& next);

  Context& context_;
  Contracts& contracts_;
  std::map<Symbol, int> failures_;  ///< Of the search for a contract, in this proof.
  bool is_aside_ = false;           ///< A step is only being prepared or tried out.
};

}  // namespace authcheck::checker::search
