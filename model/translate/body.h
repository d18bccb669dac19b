// The body of one definition, as it is translated. A null term stands for code that surely does not return.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "model/translate/translator.h"

namespace authcheck::translate {

class Body {
 public:
  using Work = std::function<Term()>;

  explicit Body(Translator& translator);
  [[nodiscard]] Translator& translator() const { return *translator_; }
  [[nodiscard]] logic::Theory& theory() const { return *theory_; }

  // Control (control.cpp).

  /// Fails where the condition is false. Answers false if it surely is.
  bool check(Term condition);
  Term fail(std::string cause);
  Term raise(Term exception);
  Term branch(Term condition, const Work& yes, const Work& no);
  /// Gives `returns v` or `raises e`.
  Term attempt(const Work& work);
  /// Tells the innermost `attempt` that is under way from all others.
  [[nodiscard]] int handler() const { return handler_; }
  /// A call of a function that the translator has declared.
  Term call(Symbol function, Args arguments);
  /// States what holds of every real run that gets here.
  void suppose(Term condition) { require(theory_->boolean(true), is_made_up() || condition); }
  /// Runs work that no real run does. Of that, `Real` says only that it ends.
  Term made_up(const Work& work);
  /// The same goes for all that follows, once the one field of this cell is not 0.
  void made_up_after(Cell flag) { made_up_after_ = flag; }

  /// For running an example, which defines nothing: it may replace a condition by its value there.
  std::function<Term(Term)> on_example;

  // Values and the heap (values.cpp).

  Term test(Symbol constructor, Term value);
  Term project(Symbol constructor, std::size_t index, Term value);
  /// The fields of a value that must have this constructor. Empty if it surely has not.
  Terms fields(Symbol constructor, Term value);
  /// These three fail on a value of another kind, and give a term of their sort.
  Term integer(Term value);
  Term string(Term value);
  Term truth(Term value);
  Term of_truth(Term condition);
  Term allocate(Term contents);
  Term load(Cell cell);
  bool store(Cell cell, Term contents);
  /// The value with the contents of each cell from `first` on in its place. Nothing can write to that copy.
  Term frozen(Term value, Cell first);
  /// The cells that a value reaches, in a fixed order.
  std::vector<Cell> cells_of(Term value);
  /// Runs work that may set no cell that is older than itself, but those that are `shared`.
  Term moment(const Work& work, std::vector<Cell> shared = {});

  // Functions (calls.cpp) and primitives (primitives.cpp).

  Term apply(Term function, Terms arguments) { return hand_on(function, {std::move(arguments)}); }
  /// A call counts as the last if it is one of these, or is a tail call of one that counts.
  Term apply_last(Term function, Terms arguments, bool is_last) {
    return hand_on(function, {std::move(arguments), is_last});
  }
  /// For a native: whether it is called so.
  [[nodiscard]] bool is_last() const { return is_last_; }
  Term operate(core::Primitive primitive, Args operands);

 private:
  friend class Translator;
  using Heap = std::map<Cell, Term>;

  /// How some code may leave early: by an exception, or by a tail call of the definition itself.
  struct Exit {
    Term when;
    Term how;  ///< `raises e`, or `returns` with the call.
    std::optional<Heap> heap;
  };
  /// What some code does besides giving a value.
  struct Flow {
    Term ends, real;  ///< As in a `logic::Function`.
    Exit exit;
  };
  struct Frame {
    Term closure;
    Terms slots;
  };
  /// What becomes of the value of an expression.
  struct Use {
    Terms arguments;       ///< It is applied to these.
    bool is_tail = false;  ///< The result is then that of the definition.
  };
  /// A recursive function that is being run in place.
  struct Activation {
    Terms call;
    int branches;       ///< How many were open at its start.
    std::size_t first;  ///< The activation with which this recursion began.
    int turns;          ///< How many have followed that, with no argument getting smaller.
  };
  struct Access {
    Cell cell;
    bool writes;
  };

  // control.cpp
  [[nodiscard]] Flow no_flow() const;
  Term nested(const Work& work, Flow& flow);
  void append(const Flow& later);
  void require(Term for_ends, Term for_real);
  Term is_made_up();
  Term leave(Term how, std::optional<Heap> heap);
  void learn(Term condition, bool holds);
  Term known(Term condition);
  Term merge(Term condition, Term yes, Term no);
  Heap merge(Term condition, const Heap& yes, const Heap& no);
  Exit merge(Term condition, const Exit& yes, const Exit& no);
  Term by_leaves(Term value, const std::function<Term(Term)>& image);

  // values.cpp
  Term peek(Cell cell);
  Term contents(Term value);
  Term with_copies(Term value, const std::function<bool(Cell)>& is_copied);
  bool freeze(Cell cell);
  Term mentioned(Term value, const Place& place);
  Term scalar(logic::Op is_it, logic::Op unbox, Term value);

  // expressions.cpp
  Term evaluate(const core::Expr& expr, Frame& frame, const Use& use);
  Term evaluate(const core::Expr& expr, Frame& frame) { return evaluate(expr, frame, Use{}); }
  Term compute(const core::Expr& expr, Frame& frame);
  std::optional<Terms> operands(std::span<const core::ExprPtr> all, const core::ExprPtr& first, Frame& frame);
  void require_any_order(const std::vector<Flow>& flows, const std::vector<std::size_t>& marks,
                         Cell first_new);
  Term closure(const core::Group& group, std::size_t index, Args captures);
  Term set_field(const core::SetField& assignment, Term block, Term value);

  // patterns.cpp
  Term evaluate_match(const core::Match& choice, Frame& frame, const Use& use);
  Term select(std::span<const core::Case> cases, Term subject, Frame& frame, const Use& use,
              const Work& otherwise);
  Term fits(const core::Pattern& pattern, Term value, Frame& frame);
  Term fits_all(std::span<const core::PatternPtr> patterns, const std::function<Term(std::size_t)>& value,
                Frame& frame, std::size_t from = 0);
  Term fits_block(const core::Pattern& pattern, Term value, Frame& frame);
  Term fits_exception(const core::Catch& pattern, Term value, Frame& frame);
  Term belongs(const core::Pattern& pattern, std::optional<Symbol> constructor, Term value);

  // calls.cpp
  Term hand_on(Term value, const Use& use);
  [[nodiscard]] std::size_t arity(Term function) const;
  Term enter(const Terms& call, bool is_tail);
  bool is_reader(const Terms& call);
  Term call_reader(const Terms& call);
  Term recur(const Terms& call, bool is_tail);
  Term call_definition(const Terms& call, bool is_tail);
  Term unpack(const Translator::Effects& effects, Term result, const Terms& call,
              const std::vector<Cell>& cells);
  Term finish(const Terms& call, const Terms& cells, Translator::Recursion& own);

  // comparison.cpp and primitives.cpp
  bool require_represented(Args operands, core::Representation representation);
  Term compare(core::Primitive primitive, Term a, Term b);
  Term same(Term a, Term b);
  Term is_key(Term value);
  Term operate_on_integers(core::Primitive primitive, Term a, Term b);
  Term operate_on_bigs(core::Primitive primitive, Args operands);
  Term operate_on_strings(core::Primitive primitive, Args operands);
  Term operate_on_collections(core::Primitive primitive, Args operands);
  Term is_compare(Term function);
  bool is_read_only(Term value);

  // maps.cpp
  Term bindings(Term map);
  Term updated_bindings(Symbol self, Args given);

  Translator* translator_;
  logic::Theory* theory_;
  Flow flow_;
  Heap heap_;
  Cell next_cell_ = 0;
  std::vector<Access> accesses_;
  std::vector<std::pair<Term, bool>> known_;  ///< Conditions that the code has tested on its way here.
  Cell first_writable_;
  std::vector<Cell> shared_;
  std::set<Cell> frozen_;  ///< A value may hold a copy in place of one of these, so none can be set any more.
  std::optional<Cell> made_up_after_;
  std::vector<Activation> activations_;
  std::optional<Symbol> self_;  ///< If the definition is recursive.
  std::size_t own_cells_ = 0;   ///< How many cells it is given.
  std::vector<Heap> at_tail_calls_;
  int branches_ = 0;
  int depth_ = 0;
  int handler_ = 0, handlers_ = 0;
  bool is_last_ = false;
  Place place_;
  Symbol defining_ = 0;
};

}  // namespace authcheck::translate
