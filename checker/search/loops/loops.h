// Tail recursion as a loop. A ghost function gives the state after some steps, and can be unfolded at either
// end:
//
//     f s  =  f (after (count s) s)                    and that call does not go on
//     after k s  =  step (after (k - 1) s)  =  after (k - 1) (step s)
//
// A loop that builds its result from the leaf up is so followed from the root down, in step with the honest
// tree.
#pragma once

#include <map>

#include "checker/search/lists/algebra.h"

namespace authcheck::checker::search {

enum class End : std::uint8_t { Near, Far };

class Loops {
 public:
  explicit Loops(Context& context) : context_(context) {}

  /// Whether the function is a loop that builds something up.
  bool builds(Symbol symbol);
  /// Whether the step that leaves such a loop makes a string of what it has built.
  bool ends_in_text(Symbol symbol);
  /// Whether only integers tell such a call what to do, so that no other call can lead it.
  bool only_counts(Term call);
  /// Pushes the loop and the step that leaves it, in place of the call.
  void split(Path& path, std::size_t number);

  /// Whether it is an `after`. Its first argument is the number of steps, and the others are the loop's own.
  [[nodiscard]] bool is_after(Symbol function) const { return afters_.contains(function); }
  /// The function itself, or the one whose steps an `after` takes.
  [[nodiscard]] Symbol function_of(Symbol function) const {
    return is_after(function) ? afters_.at(function)->function : function;
  }
  /// Whether its steps can be taken from the far end: it is an `after`, or a fold while there are `lists`.
  bool has_far_end(Symbol function) {
    return is_after(function) ||
           (lists != nullptr && lists->list_of(function) && builds(function) && !lists->has_frame(function));
  }
  /// Whether the argument at this position may differ between a call and those that it makes.
  bool changes(Symbol function, std::size_t position);
  /// Whether the function builds something up in this argument.
  bool accumulates(Symbol function, std::size_t position);
  /// Whether the function adds to the back of a string or a list: of its result, or of the last state of a
  /// loop.
  bool adds_at_back(Symbol symbol);
  /// Whether the call takes apart a list or a tree whose top is spelt out.
  bool is_given_item(Term call);
  /// Pushes one step of an `after` that is known to give a state.
  void unfold(Path& path, std::size_t number, End end);

  /// If set, calls on lists are simplified, and a fold needs no `after`.
  ListAlgebra* lists = nullptr;

 private:
  struct Loop {
    Symbol function;
    bool is_real;
    Terms parameters;
    std::vector<std::size_t> changing;
    Symbol state;  ///< The constructor of a tuple of those that change.
    Term goes_on;
    Term leaves;  ///< What holds of a call that does not go on.
    Symbol step, after, count;
    std::size_t defined, near, reaches;  ///< Lemmas.
  };

  const Loop& loop(Symbol function, bool is_real);
  void define(Loop& loop);
  void prove(Loop& loop);
  [[nodiscard]] Term state_of(const Loop& loop, Args args) const;
  /// The arguments, with those that change taken from a state.
  [[nodiscard]] static Terms with_state(const Loop& loop, Args args, Term state);
  [[nodiscard]] Term after(const Loop& loop, Term steps, Terms args) const;

  Context& context_;
  std::map<std::pair<Symbol, bool>, Loop> loops_;
  std::map<Symbol, const Loop*> afters_;
};

}  // namespace authcheck::checker::search
