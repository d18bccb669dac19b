// One path through a case analysis: its facts, and the questions that split it.
//
// Code that uses a path is written as if all values were known. A question with several possible answers gets
// one of them, and `explore` runs the code again for each of the others. The answers to a question cover
// every case, and facts may be forgotten but are never made up. So each real situation lies on some path.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/term/facts.h"
#include "model/term/oracle.h"
#include "model/term/shape.h"

namespace authcheck::symbolic {

/// Ends a path on which no real situation lies.
struct Impossible {};

/// Thrown in place of a split, while splits are forbidden.
struct WouldSplit {};

/// The task has used up its budget of paths.
struct Exhausted {};

/// What all the paths of one task share.
struct Context {
  explicit Context(Oracle& solver) : oracle(&solver) {}

  Terms terms;
  Shapes shapes;
  Oracle* oracle;
  std::map<std::string, std::string> preimages;  ///< By digest, the strings that were hashed at start-up.
  std::set<std::string> no_preimage;  ///< Assumed to be the digest of nothing that is really hashed.
  /// The constants that a digest has equalled on some path, and for each whether a preimage was at hand.
  std::map<std::string, bool> constant_digests;
  std::int64_t paths = 0;  ///< How many have been started.
  // Past either of these, the task is `Exhausted`. Work is what `Terms::work` counts.
  std::int64_t max_paths = 1'000'000;
  std::int64_t max_work = std::numeric_limits<std::int64_t>::max();
  std::function<bool()>
      interrupted;  ///< If set, it is asked before each path, and true is as good as a limit.
  std::uint64_t epochs = 0;
};

/// The answers that lead to one path.
class Trail {
 public:
  /// `witness` is anything that must be the same each time this question is reached.
  std::size_t choose(std::size_t answers, std::size_t witness);
  /// Moves on to the next path, if there is one.
  bool advance();

 private:
  struct Choice {
    std::size_t taken, answers, witness;
  };
  std::vector<Choice> choices_;
  std::size_t position_ = 0;
};

class Path {
 public:
  Path(Context& context, Facts facts, Trail& trail);

  [[nodiscard]] Context& context() const { return *context_; }
  [[nodiscard]] Terms& terms() const { return context_->terms; }
  [[nodiscard]] Shapes& shapes() const { return context_->shapes; }
  [[nodiscard]] const Facts& facts() const { return facts_; }
  /// Goes back to facts that this path had since its last split.
  void restore(Facts facts);

  // Variables and splits (path.cpp).

  /// The term with all that is known about its variables filled in. Every method here takes stale terms too.
  Term resolve(Term term);
  /// An arbitrary value of the shape.
  Term fresh(const Shape* shape, std::string_view name = {});
  /// Splits until the term is an integer, a string, a compound, or a variable of any shape at all.
  Term expose(Term term);
  /// One path for each number below `answers`.
  std::size_t choose(std::size_t answers);
  /// While set, a split throws `WouldSplit`.
  bool splits_forbidden = false;

  // Integers (arithmetic.cpp). The terms must be integers.

  void assume(Constraint constraint);
  /// Splits on the constraint, unless the facts decide it.
  bool test(Constraint constraint);
  /// Whether the facts imply it. It never splits.
  bool entails(Constraint constraint);
  Constraint at_most(Term a, Term b) { return {Constraint::Kind::NotNegative, terms().subtract(b, a)}; }
  Constraint less(Term a, Term b) { return at_most(terms().add(a, 1), b); }
  Constraint same(Term a, Term b) { return {Constraint::Kind::Zero, terms().subtract(a, b)}; }
  /// Whether the facts imply that the integer is in the range.
  bool within(Term integer, Interval range);
  /// Like `bounds`, but it asks the solver for the sign.
  Interval known_bounds(Term integer);
  /// Whether the facts imply that the term has the shape.
  bool has_shape(Term term, const Shape* shape);
  /// Ends the path if the solver finds its constraints contradictory.
  void check();

  // Equality of any two terms (equality.cpp).

  /// Splits on whether they are the same value.
  bool equal(Term a, Term b);
  /// Assumes that they are. It may split on how strings and lists line up.
  void unify(Term a, Term b);
  /// Assumes that they are not.
  void distinguish(Term a, Term b);
  /// Whether it is plain, with no split and no solver, that they differ.
  bool apart(Term a, Term b);

  // Strings (strings.cpp).

  /// The bytes before a position and those from it on. The position must be within the string or at its end.
  std::pair<Term, Term> cut(Term string, Term position);
  /// The code of the byte at a position in the string.
  Term byte_at(Term string, Term position);
  /// The first position of a byte, or -1.
  Term index_of(Term string, unsigned char byte);

  // Lists (lists.cpp).

  /// Like `cut`, for a list.
  std::pair<Term, Term> cut_list(Term list, Term position);
  /// Null if the index is out of range. It becomes an `Element` fact where too little is known of the list.
  Term element(Term list, Term index);
  /// Whether `element` would look into the list.
  static bool can_look_up(Term list, Term index);

  // Calls (calls.cpp).

  /// The result of a function that is not recursive, with all that is known of it.
  Term call(Call::Function function, Term argument, bool ran = true);
  Term quotient(Term integer, Number divisor);
  /// The result of the call with this argument, if there is one.
  Term find(Call::Function function, Term argument);
  /// Adds a call, or merges it with the one that has the same argument.
  void record(const Call& call);
  void forget(std::size_t call) {
    facts_.calls.erase(facts_.calls.begin() + static_cast<std::ptrdiff_t>(call));
  }
  void mark_unfolded(std::size_t call) { facts_.calls[call].unfolded = true; }

 private:
  // These keep the constraints up to date. `settle` does so for differences and calls.
  void bind(Term variable, Term value);
  Term fresh(const Shape* shape, std::string_view name, int depth);
  Term fresh_alternative(const Shape* shape, std::size_t index, std::string_view name, int depth);
  void constrain(Term term, const Shape* shape);
  void constrain_bytes(Term string, const Alphabet& allowed);
  void restrict(Constraint constraint);
  void restrict(Term integer, Interval range);
  void narrow(Term atom, Interval range);
  void keep(Constraint constraint);
  std::optional<bool> normalize(Constraint& constraint);
  bool possible(Constraint constraint);
  Constraint negate(Constraint constraint);

  void merge(Term a, Term b);
  void merge_variable(Term variable, Term value);
  Term expose_as_cons(Term variable);
  void merge_lists(Term a, Term b);
  void merge_strings(Term a, Term b);
  void align(const TermList& a, const TermList& b);
  std::pair<Term, Term> split_variable(Term variable, Term position);
  bool strings_apart(Term a, Term b);
  void record_difference(Term a, Term b);

  void settle();
  bool settle_calls();
  bool learn_from(const Call& call);
  bool learn_from(std::size_t earlier, std::size_t later);
  Term compute(Call::Function function, Term argument);

  Context* context_;
  Trail* trail_;
  Facts facts_;
  std::uint64_t epoch_ = 0;        ///< Stands for these bindings, among those of all paths.
  std::uint64_t bound_ = 0;        ///< The `variables` bits of every bound variable.
  std::uint64_t newly_bound_ = 0;  ///< The same for those bound since the calls were resolved.
  bool unsettled_ = false;
  /// An equation such as `x ^ y = y ^ x` can be split for ever.
  static constexpr int kMaxWordSplits = 8;
  int word_splits_ = 0;
  std::set<std::pair<std::uint32_t, std::uint32_t>> attempted_;  ///< Equations that may have been forgotten.
  int busy_ = 0;  ///< How many operations that will settle at their end are under way.
};

/// Runs `step` once for each path, until it answers false. Returns whether it never did.
bool for_each_path(Context& context, const Facts& facts, const std::function<bool(Path&)>& step);

}  // namespace authcheck::symbolic
