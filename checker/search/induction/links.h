// Which calls belong in one lemma: those that take their steps together.
#pragma once

#include <functional>
#include <set>

#include "checker/search/loops/loops.h"
#include "checker/search/patterns/pattern.h"

namespace authcheck::checker::search {

/// Tells the functions that follow an honest value, such as its digest, from the user's.
using IsView = std::function<bool(Symbol)>;

/// For each call of a pattern, the open call that has taken its place where `leader` has taken that of the
/// first, or else -1.
struct Succession {
  std::vector<int> calls;
  std::vector<bool> has_parted;  ///< From a call that is nearer to the leader, in a value that they shared.
  int score = 0;
  bool keeps_links = true;    ///< No call is lost, and what two calls have shared they still do.
  bool keeps_values = true;   ///< The same, but for integers.
  bool keeps_results = true;  ///< Each result has the constructors that it had.
};

class Links {
 public:
  Links(Path& path, Loops& loops, const IsView& is_view) : path_(path), loops_(loops), is_view_(is_view) {}

  /// The open calls that are linked to this one, which comes first. Those of some functions can be left out,
  /// with what feeds them.
  std::vector<std::size_t> group_of(std::size_t leader, End end = End::Near,
                                    const std::set<Symbol>& but = {});
  /// Each call with its result. What a prover's items lead to is left open, since that is what a lemma is to
  /// find.
  Terms sample(const std::vector<std::size_t>& group);
  /// The atoms of results that no call is given.
  Terms outputs(const Terms& sample);
  /// The honest values whose tops are spelt out, their views, and such a list of the leader's. An induction
  /// has to take those as they come.
  Terms opened(const Terms& sample);
  bool feeds(std::size_t maker, std::size_t taker);
  /// Whether it measures a value, and a lemma has told what that comes to.
  bool is_known_number(std::size_t number);
  /// Whether the call is given, or gives, what a view gives.
  bool takes_view(std::size_t call);
  bool gives_view(std::size_t call);

  /// For each call of a premise, the end from which to follow it, so that calls which share a value work on
  /// the same end of that.
  std::vector<End> ends(const Pattern& premise, End leaders);

  Succession succession(const Pattern& pattern, std::size_t leader);

  /// The first atoms of the arguments that change as it recurs.
  Terms leading(Term call);

 private:
  void add_heads(Term term, Terms& heads);
  TermMap<bool> fronts(Term call, Term result, End end);
  Terms results(std::size_t call);

  bool is_too_early(std::size_t call);
  bool is_on_sibling(std::size_t leader, std::size_t call);
  bool is_at_other_end(std::size_t loop, std::size_t number);
  bool shares_with_view(const Terms& atoms);

  Path& path_;
  Loops& loops_;
  const IsView& is_view_;
};

}  // namespace authcheck::checker::search
