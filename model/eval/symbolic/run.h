// The symbolic evaluator: it runs core code along one path.
//
//     for_each_path(engine, {}, [&](Path& path) {
//       Run run(engine, path);
//       const Term text = path.fresh(engine.shapes.strings(), "text");
//       const Outcome outcome = run.attempt([&] { return run.apply(decode, {text}); });
//       ...
//     });
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/core/expr.h"
#include "model/eval/symbolic/engine.h"

namespace authcheck::symbolic {

/// An OCaml exception on its way.
struct Raised {
  Term exception;
  Place place;
};

/// The program surely misuses a representation, or reaches what authcheck gives no meaning. Nothing catches
/// it.
struct Failed {
  std::string cause;
  Place place;
};

struct Outcome {
  Ending ending;
  Term value;  ///< The result or the exception.
  std::string cause;
  Place place;

  [[nodiscard]] bool returned() const { return ending == Ending::Returned; }
};

/// What a run has done besides computing.
struct Effects {
  struct Access {
    std::int64_t cell;  ///< -1 for the call of an effectful native function.
    bool writes;
  };
  std::vector<Access> accesses;  ///< In order.
  TermList calls;  ///< In a step: the arguments of the recursive calls that were not run in place.
  std::int64_t allocations = 0;
  bool hashes = false;
  bool recurs = false;  ///< It has called a recursive function, or one that is not known.
};

class Run {
 public:
  /// Every cell of a machine starts as it was imported.
  Run(Engine& engine, Path& path) : engine_(&engine), path_(&path) {}

  [[nodiscard]] Engine& engine() const { return *engine_; }
  [[nodiscard]] Path& path() const { return *path_; }
  [[nodiscard]] Terms& terms() const { return engine_->terms; }

  /// Throws `Raised`, `Failed` or `Stuck`. The result may be stale, like any term: see `Path::resolve`.
  Term apply(Term function, TermList arguments) { return apply(function, std::move(arguments), false); }
  /// Turns `Raised` and `Failed` into an outcome.
  Outcome attempt(const std::function<Term()>& work);

  /// What the new `Call` facts are like. A ghost run sets `ran` to false, and then nothing that it hashes
  /// counts.
  Call stamp{};
  /// If set, it is given the argument of each recursive call before that becomes a fact. A ghost run checks
  /// there that the call fits: see `Space`.
  std::function<void(Term)> on_call;
  /// For `Space`: `on_call` gets each call that could be a fact, however much or little is known. So no
  /// recursive call is run in place or as a loop, and a decoder is announced though it is run in place.
  bool audited = false;
  /// For a bounded search: run every recursive call in place, and drop a path that nests more of them than
  /// this.
  std::optional<int> unrolling;
  /// For a comparison with `ocamlc`: take its order of operands for granted. No proof may set this.
  bool right_to_left = false;

  // Looking into values (values.cpp). Each fails on a value of another kind.

  Term inspect(Term value);
  Term integer(Term value);
  Term string(Term value);
  Term list(Term value);
  bool truth(Term value);
  /// The block, or the contents of the cell.
  Term block(Term value);
  /// The same, for code that expects a constructor with this label.
  Term block(Term value, std::string_view label);
  /// OCaml's `=`.
  bool equal(Term a, Term b);
  Term operate(core::Primitive primitive, std::span<const Term> operands);
  [[noreturn]] void fail(std::string cause) const { throw Failed{std::move(cause), place_}; }
  [[noreturn]] void stuck(const std::string& cause) const { throw Stuck(cause, place_); }

  // The heap (values.cpp).

  Term allocate(Term contents);
  Term load(Term cell);
  void store(Term cell, Term contents);
  /// The contents, with no access noted.
  Term peek(Term cell);
  /// The cells that a value can reach, in a fixed order.
  TermList cells_of(Term value);
  [[nodiscard]] const Effects& effects() const { return effects_; }
  void note_hash() { effects_.hashes = true; }

  // Recursion (recursion.cpp).

  enum class Stop : std::uint8_t { AtTheEnd, AtTailCall };
  struct Step {
    Term result;                    ///< As in a `Call`; null if it stopped at a tail call.
    Term next;                      ///< The argument of that tail call.
    bool returns_function = false;  ///< Then `result` has unit in its place.
  };
  /// Runs the body of the function once, on the argument of a `Call`. The run must be new.
  Step step(Term argument, Stop stop);
  /// The result of a recursive `Call` with this argument, which becomes a fact if it was none.
  Term record(Call::Function function, Term argument);
  void announce(Term argument) const {
    if (on_call) on_call(argument);
  }

 private:
  struct Frame {
    Term closure;
    TermList slots;
  };
  struct TailCall {
    Term argument;
  };

  // Expressions (expressions.cpp). `tail` says that the value will be that of the step.
  Term evaluate(const core::Expr& expr, Frame& frame, bool tail = false);
  TermList evaluate_operands(std::span<const core::ExprPtr> operands, const core::ExprPtr& first,
                             Frame& frame);
  void check_order(std::span<const std::size_t> marks, std::int64_t first_new_cell,
                   std::optional<std::size_t> raiser);
  Term closure(const core::Group& group, std::size_t index, TermList captures);
  TermList captures(const core::Group& group, Frame& frame);
  Term field(Term value, std::size_t index, std::string_view label = {});

  // Branches (branches.cpp).
  Term evaluate_named(const core::Expr& value, Frame& frame);
  Term evaluate_cases(const core::Match& choice, Frame& frame, bool tail);
  Term evaluate_operation(core::Primitive primitive, const TermList& operands);
  Term evaluate_if(const core::If& choice, Frame& frame, bool tail);
  Term join(Term bit, const core::If& choice, Frame& frame);

  // Patterns (patterns.cpp).
  Term evaluate_match(const core::Match& choice, Frame& frame, bool tail);
  const core::Expr* select(const std::vector<core::Case>& cases, Term subject, Frame& frame);
  bool fits(const core::Pattern& pattern, Term value, Frame& frame);
  bool fits_all(const std::vector<core::PatternPtr>& patterns, std::span<const Term> values, Frame& frame);
  bool belongs(const core::Domain& domain, Term value);
  bool fits_constant(const core::Integer& pattern, Term value);
  bool fits_block(const core::Destructure& pattern, Term value, Frame& frame);
  bool fits_exception(const core::Catch& pattern, Term value, Frame& frame);

  // Calls (recursion.cpp).
  Term apply(Term function, TermList arguments, bool tail);
  [[nodiscard]] std::size_t arity(Term function) const;
  Term call(const TermList& call, bool tail);
  Term enter(const TermList& call, bool tail);
  bool decodes(const TermList& call);
  void announce_decoder(const TermList& call);
  bool is_spelt_out(const core::Apply& code, TermList call);
  Term try_in_place(const TermList& call);
  Term summarize(const TermList& call, bool tail);
  Term record(Term argument, const Summary& summary);
  Term rename_cells(Term term, const std::function<Term(Term)>& image, int depth = 0);
  void find_cells(Term term, TermList& found, int depth);

  Engine* engine_;
  Path* path_;
  std::map<std::int64_t, Term> heap_;
  Effects effects_;
  Place place_;  ///< The user's code that is being run.
  std::int64_t steps_ = 0;
  int depth_ = 0;
  int unrolled_ = 0;
  bool may_join_ = false;  ///< The paths of a fork here would meet again. No proof relies on this.
  int forks_ = 0;          ///< How many such forks have come up.
  std::optional<std::int64_t>
      trial_ends_;  ///< While a recursive call is tried in place: at which step to give up.
  Term stepping_;   ///< The argument of the step, if this run is one.
  bool stops_at_tail_ = false;
};

/// Whether `unfold` has anything to say of the call.
bool can_unfold(const Call& call);

/// Says what one step of a recursive call does, or evaluates an `Equal`, an `Element` or an `Operate` by
/// cases. The fact itself stays.
void unfold(Engine& engine, Path& path, std::size_t call);

}  // namespace authcheck::symbolic
