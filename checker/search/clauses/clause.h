// A clause says that some calls and some facts cannot go together. It is an open case, with variables for its
// atoms.
#pragma once

#include "checker/search/induction/relations.h"

namespace authcheck::checker::search {

struct Clause {
  struct Literal {
    Term call, result;
    Op flag;                    ///< `Real` or `Ends`.
    bool is_explained = false;  ///< Its part in the case may be over.
  };
  Terms variables;
  Terms values;  ///< Of the variables, in the case from which it was drawn.
  std::vector<Literal> calls;
  Terms facts;   ///< Those that are likeliest to matter come first.
  Terms starts;  ///< Among them, those that say where a loop begins. No induction preserves them.

  /// All that it denies.
  [[nodiscard]] Term formula() const;
  /// With the variables that facts define replaced, and the others numbered from the left.
  [[nodiscard]] Clause tidied() const;
};

/// All that the path knows of its open calls. Each argument that is no atom gets a variable, and a fact that
/// defines it, so to drop facts is also to generalise.
Clause clause_of(Path& path, Relations& relations);

inline bool is_box(Term term) { return term.is(Op::OfInt) || term.is(Op::OfString); }
/// What is inside the value, if it is a box like this one.
inline Term unboxed(Term like, Term value) {
  return make(like.is(Op::OfInt) ? Op::ToInt : Op::ToString, {value});
}

/// Whether the call takes apart a list or a tree whose top is spelt out.
bool is_given(Context& context, Term call);
/// Whether the function's own calls are given a part of this argument.
bool descends(Context& context, Symbol function, std::size_t position);

/// Where a clause speaks of calls that are on a path.
struct Fit {
  static constexpr std::size_t kMissing = -2;
  std::vector<std::size_t> calls;
  Terms values;  ///< Null for a variable that no call gives.
  Terms gaps;    ///< The equations that it would take to make it exact.
};
/// Those with at most so many gaps. `may_take` is asked about each place and the call for it.
std::vector<Fit> fits(Path& path, const Clause& clause, std::size_t most_gaps,
                      const std::function<bool(std::size_t, std::size_t)>& may_take);

}  // namespace authcheck::checker::search
