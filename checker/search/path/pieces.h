// The solver redoes the search's case analysis, and each case costs it the instances and the code of all the
// others too. So a long proof is cut along its splits. A piece says that the claim holds in one case. It has
// only the instances on the way to that, and a parameter in place of each branch that the search did not
// meet.
#pragma once

#include "checker/search/path/context.h"

namespace authcheck::checker::search {

/// What a path may note among its uses, beside instances.
enum class Mark : std::uint8_t {
  Case,   ///< Those up to its `End` settle the case in which its formula holds.
  Aside,  ///< The same, and those that follow rest on that.
  End,
  Settled,  ///< A piece has the case of its formula.
};
Use marked(Context& context, Mark mark, Terms formula = {});
/// A mark too: the path has met this `If`.
inline constexpr Use kMet = Use{1} << 31U;
inline Use met(Term branch) { return kMet | branch->id; }

/// A lemma whose uses may have marks.
struct Draft {
  Terms parameters;
  Term claim;
  Terms measure;
  Uses uses;
};
/// Proposes the group with its pieces, and gives the number of the first.
std::size_t propose_in_pieces(Context& context, const std::vector<Draft>& group);
/// The instances that show a goal.
std::vector<Instance> instances_in_pieces(Context& context, Term goal, const Uses& uses);

}  // namespace authcheck::checker::search
