// A case analysis over formulas with no quantifier. It notes each instance that a step rests on, so that the
// solver can redo it.
//
// Every term is evaluated to a normal form, which is built from constants and atoms by constructors, sums,
// concatenation and `Append`. What is learnt of an atom replaces it. Any other operator gives a new atom,
// `Name` of the term, and is looked at again when its arguments change.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "checker/search/path/arithmetic.h"
#include "checker/search/path/pieces.h"

namespace authcheck::checker::search {

/// A call of a recursive function.
struct Call {
  Term term;    ///< As it was first met.
  Term now;     ///< With its arguments in normal form.
  Term result;  ///< It may be stale.
  bool ends = false;
  bool real = false;
  bool is_open = true;       ///< Nothing has taken its place yet.
  bool is_unfolded = false;  ///< By its definition, and not by a lemma.
  bool is_merged = false;    ///< An earlier one has turned out to be the same.

  // For those who choose what to unfold.
  int parent = -1;  ///< The call whose unfolding has made it.
  int origin =
      -1;  ///< The call of the lemma's premise from which it descends, if that is of the same function.
  int generation = 0;
  bool is_explained = false;   ///< A lemma has been applied to it.
  bool is_summarised = false;  ///< So has one about its function alone.
  std::size_t probed = 0;      ///< A digest of what was known when it was last found not to be ready.

  [[nodiscard]] Symbol function() const { return term->symbol; }
};

/// A few splits cost less than to defer them.
inline constexpr int kEagerChoices = 2;

class Path {
 public:
  /// Goes on in one case, and answers whether that case is settled.
  using Next = std::function<bool()>;

  explicit Path(Context& context)
      : context_(context), theory_(context.theory), facts_{.arithmetic = Arithmetic(context)} {}
  [[nodiscard]] Context& context() const { return context_; }
  [[nodiscard]] logic::Theory& theory() const { return theory_; }

  // Cases (path.cpp).

  /// Runs `next` in each case in which the formula may hold, until one is not settled. `prepare` runs before
  /// that. The path is then as it was, but for its uses.
  bool assume(Term formula, const Next& next, const std::function<void()>& prepare = {});
  /// Whether a short analysis shows that the formula holds.
  bool holds(Term formula);
  /// Assumes it for good, as far as that needs no split. The rest waits for the next `assume`.
  void add(Term formula);
  /// The same, but it does nothing yet. The last to be pushed comes first.
  void push(Term formula, bool holds = true);
  /// Pushes what the theory assumes of its hashes.
  void push_assumptions();
  /// Runs the work, and takes back the uses that it has noted unless it succeeds.
  bool attempt(const Next& work);

  Use note(Use use) { return uses.emplace_back(use); }
  Use note(std::string_view axiom, Terms args) { return note(context_.axiom(axiom, std::move(args))); }
  Uses uses;
  /// Whether the uses say which case they serve (pieces.h). It must be off where a case is settled by
  /// anything but the claim, and where an assumption does not follow from the denial of that.
  bool marks_cases = false;
  bool marks_branches = false;  ///< Whether they say which it has met.

  /// If set, it is offered each question before the path splits on it. It answers true once it has pushed
  /// something.
  std::function<bool(Term question)> advise;
  /// If set, it is told of each call that is newly known to end, and may push what it knows of it.
  std::function<void(std::size_t call)> introduce;
  /// If set, it is asked about some atoms before the path goes into a costly split for want of knowing them.
  /// It answers true once it has pushed something.
  std::function<bool(const Terms& atoms)> consult;
  /// Whether a split takes first the case in which an equation fails.
  bool denies_first = false;
  /// Whether `Depth` of a block is compared with that of its fields.
  bool measures_depth = false;
  /// Whether it keeps track of what has been compared or matched, as the values are refined.
  bool keeps_checks = false;
  /// Whether it splits on the bounds of an integer that is printed, which may be known only later.
  bool asks_about_numerals = false;
  /// Whether it knows that a value has its shape, once it has taken that apart.
  bool recalls_shapes = false;
  /// Whether a reader is unfolded once something is known of its text.
  bool opens_readers = true;

  // What is deferred (deferred.cpp).

  /// After so many splits that only choose between two integers or two strings, it defers the others.
  int eager_choices = std::numeric_limits<int>::max();
  /// Whether it defers a sum that may wrap round.
  bool defers_wraps = false;
  /// Whether it defers, rather than leaves out, the bounds on a power or on an operation on bits.
  bool bounds_bits = false;
  /// If set, the path may join branches (joins.cpp). It is given an atom and a formula that defines it by
  /// cases. It answers with a formula that it has shown in each of them, or with none.
  std::function<Term(Term atom, Term definition)> in_common;
  /// It joins only after so many splits.
  std::int64_t patience = 300;
  [[nodiscard]] std::int64_t splits() const { return splits_; }
  /// Pushes what a deferred atom stands for. Answers false if there is none.
  bool look_closer();
  /// Runs `next` in each case in which nothing is deferred, but for those that are settled before that.
  bool in_detail(const Next& is_settled, const Next& next);

  /// The term is a power, or an operation on bits (bits.cpp).
  void add_bit_bounds(Term term);

  // Terms (evaluate.cpp).

  /// The normal form of a term that was one.
  Term resolve(Term term);
  /// The normal form of any term. Null if that needs a split.
  Term value(Term term);
  /// The digest, the numeral, the hexadecimal form or the reversal that an atom stands for. Else the atom.
  Term meaning(Term atom);
  /// The shape that an atom is known to have.
  [[nodiscard]] std::optional<Symbol> shape_of(Term atom) const;
  [[nodiscard]] const Arithmetic& arithmetic() const { return facts_.arithmetic; }

  /// An operator with normal arguments, and its value, which may be stale. Literals have a Boolean constant.
  struct Application {
    Term term, value;
  };
  [[nodiscard]] const std::vector<Application>& applications() const { return facts_.applications; }

  // Calls (calls.cpp).

  [[nodiscard]] std::vector<Call>& calls() { return facts_.calls; }
  /// Pushes one step of a call that ends. With `ranks`, its own calls are noted to have lower ranks.
  void unfold(std::size_t number, bool ranks = false);
  /// The number of the call with these arguments, which are normal. It is made if there is none.
  std::size_t call_of(Term call);
  /// New calls get this parent.
  void set_parent(int call) { facts_.parent = call; }
  /// Answers true the first time that it is given this term on the path.
  bool first_time(Term mark);

 private:
  struct Task {
    Term formula;
    bool holds;
  };
  struct Deferred {
    Term atom;
    Term definition;  ///< Null for arithmetic.
    Term question;    ///< Null, or one that bears on it.
  };
  struct Facts {
    std::vector<Task> agenda;
    std::vector<Application> applications;
    std::vector<Call> calls;
    Arithmetic arithmetic;
    std::uint64_t bound = 0;  ///< The `atoms` of all that are bound.
    std::vector<Deferred> deferred;
    Terms taken_apart;  ///< The `Has` of atoms that have been.
    int choices = 0;
    int word_splits = 0;
    int parent = -1;
    bool is_closed = false;
  };
  struct Slot {
    Term value;  ///< Of an atom, what it is bound to. Of another term, a normal form that may be stale.
    Term resolved;
    std::uint64_t epoch = 0;
  };
  static constexpr std::size_t kPage = 128;
  using Page = std::array<Slot, kPage>;
  class Scope;

  // path.cpp
  bool explore(const Next& next);
  bool split(const Next& next);
  bool enclose(std::size_t from, Mark mark, Term formula);
  bool work();
  bool step(Task task);
  bool assert_literal(Term literal, bool holds);
  void keep(Term literal, bool holds);
  void close() { facts_.is_closed = true; }
  Slot& slot(std::uint32_t id);
  Slot& slot(Term term) { return slot(term->id); }
  Term remember(Term term, Term value);
  Term ask(Term question);
  bool consults(const Terms& terms) { return splits_left_ < 0 && consult && consult(atoms_of(terms)); }

  Term constant_if(Term condition, Term term);

  // deferred.cpp
  Term defer(Term term, Term definition = {}, Term question = {});
  Term defer_choice(Term term);
  Term undefer(Term literal);
  void touch(Term literal);

  // joins.cpp
  [[nodiscard]] bool is_joining() const;
  Term join(Term term);
  Term join_formula(Term formula);
  Term join_choice(Term choice);
  /// For `first_time`. No formula has it.
  Term mark(Term term) { return theory_.variable(logic::Sort::Value, "mark", -Number{term->id} - 2); }

  // packings.cpp
  Term with_packing(Term text);

  void push_packing(Term call);

  // bits.cpp
  void add_bit_law(Term premise, Term conclusion, const Terms& args);
  void add_power_bounds(Term exponent);

  // evaluate.cpp
  Term evaluate(Term term);
  Term with_arguments(Term term, Term (Path::*image)(Term));
  Term apply(Term term);
  Term decide(Term literal);
  Term opaque(Term term);
  Term wrapped(Term sum);
  Term unfold_shape(Term has);
  void push_axiom(std::string_view name, Terms args) { push(context_.formula(note(name, std::move(args)))); }
  void push_axioms_of(Term term);

  // equality.cpp
  void constrain(Term not_negative);
  void equate_integers(Term zero);
  void distinguish_integers(Term not_zero);
  bool unify(Term a, Term b);
  void distinguish(Term a, Term b);
  void bind(Term atom, Term value);
  void revisit(Term atom);
  void follow_constants();
  bool unify_lists(Term a, Term b);
  [[nodiscard]] bool is_known(Term literal, bool holds);

  // strings.cpp
  struct Halves {
    Term front, back;
  };
  std::optional<Halves> cut(Term string, Term position, bool may_ask);
  Term substring(Term term);
  Term index(Term term);
  Term lacks(Term literal);
  bool unify_strings(Term a, Term b);
  bool strip(Term a, Term b);
  void cancel(Halves a, Halves b);

  // calls.cpp
  Term evaluate_about(Term about);
  void assert_about(Term about);
  void refresh_calls(Term atom);
  [[nodiscard]] bool is_readable(const Call& call) const;

  // readings.cpp
  bool cite_reading(Term call);
  [[nodiscard]] std::optional<std::size_t> prove_reading(const Terms& variables, Term premise,
                                                         Term call) const;

  Context& context_;
  logic::Theory& theory_;
  Facts facts_;
  std::vector<std::unique_ptr<Page>> pages_;  ///< By the ids of terms. Most paths meet few of those.
  std::vector<std::pair<std::uint32_t, Term>> trail_;
  std::uint64_t epoch_ = 1;  ///< Stands for the bindings as they are.
  std::uint64_t epochs_ = 1;
  Term question_;  ///< Why the last evaluation gave nothing. Null if it has pushed something first.
  int splits_left_ = -1;
  int depth_ = 0;
  std::int64_t splits_ = 0;  ///< In all its cases so far.
  bool is_in_arm_ = false;
  bool cites_readings_ = true;
  bool takes_apart_ = true;  ///< Else a test of an atom with a shape is only a question.
};

/// The `Text`s, `Byte`s and atoms of a string, in order.
Terms segments(Term string);

/// A list as far as it is spelt out.
struct Spine {
  explicit Spine(Term list);
  /// Each is a list: of one item, or an atom.
  Terms pieces;
  Term tail;
};
/// The pieces, one after the other, and then the tail.
Term joined(Args pieces, Term tail);

}  // namespace authcheck::checker::search
