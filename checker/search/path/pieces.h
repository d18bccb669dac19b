// The solver redoes the search's case analysis, and each case costs it the instances of all the others too.
// So a long proof is cut along its splits. A piece says that the claim holds in one case, and has only the
// instances on the way to that.
#pragma once

#include "checker/search/path/context.h"

namespace authcheck::checker::search {

/// Marks that enclose some uses. They are no instances, and a path notes them only with `marks_cases`.
enum class Mark : std::uint8_t {
  Case,   ///< Those up to its `End` settle the case in which its formula holds.
  Aside,  ///< The same, and those that follow rest on that.
  End,
};
Use marked(Context& context, Mark mark, Terms formula = {});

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
