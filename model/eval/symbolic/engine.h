// What all the symbolic runs of one task share: terms, native functions, the initial heap, and summaries.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "model/concrete/machine.h"
#include "model/eval/symbolic/decoders.h"
#include "model/eval/symbolic/loops.h"
#include "model/eval/symbolic/space.h"
#include "model/eval/symbolic/summary.h"
#include "model/path/path.h"

namespace authcheck::symbolic {

class Run;

/// A function written in C++.
struct Native {
  enum class Kind : std::uint8_t {
    Pure,           ///< Its result follows from its arguments. It is run where it is called.
    Recursive,      ///< The same, but it may reach itself, so it is treated like a `let rec`.
    Uninterpreted,  ///< Some pure function. `code` gives an arbitrary result, and only its shape is kept.
    Effectful,      ///< Anything else. It is run exactly where it is called, and never from a recursion.
  };
  std::string name;
  std::size_t arity;
  Kind kind;
  /// It is given the values that the function holds, and then the arguments. It may throw `Raised`.
  std::function<Term(Run&, std::span<const Term>)> code;
  /// Its result has the lists and the trees of its argument, with what other calls give at the leaves.
  bool keeps_layout = false;
};

/// A native function can stand for a finite map, or for the end of a list that is only ever searched. It is
/// then given a `question`, which no OCaml code can make, and gives an option.
enum class Lookup : std::int8_t { InMap = -1, AmongKeys = -2, AmongPairs = -3 };

inline Term question(Terms& terms, Lookup lookup, Term key) {
  return terms.compound({Head::Kind::Abstract, static_cast<std::int64_t>(lookup)}, {key});
}

// Cells are numbered in three ranges: those that a recursive call is given, from 0; then these two.
inline constexpr std::int64_t kFirstInitialCell = std::int64_t{1} << 20;
inline constexpr std::int64_t kFirstFreshCell = std::int64_t{1} << 40;

inline Head head_of(const core::Constructor& constructor) {
  return {constructor.kind == core::Constructor::Kind::Plain ? Head::Kind::Block : Head::Kind::Variant,
          constructor.tag};
}

class Engine : public Context {
 public:
  explicit Engine(Oracle& solver)
      : Context(solver), summaries(*this), loops(*this), decoders(*this), space(*this) {}

  /// Call it before exploring, so that each path sees the same function.
  Term define(Native native, TermList held = {});
  [[nodiscard]] const Native& native(Term function) const;
  /// How the user knows a closure or a native function.
  [[nodiscard]] std::string name_of(Term function) const;

  /// A value of a machine that has loaded its units, and that outlives the engine. Machines share no cell.
  Term import(const concrete::Machine& machine, concrete::Value value);
  /// Takes note of what the machine has hashed.
  void import_hashes(const concrete::Machine& machine);
  /// The block that a cell of a machine held when it was imported.
  [[nodiscard]] Term initial_contents(Term cell) const;

  Summaries summaries;
  Loops loops;
  Decoders decoders;
  Space space;

 private:
  Term import_object(const concrete::Machine& machine, concrete::Value value);
  TermList import_all(const concrete::Machine& machine, std::span<const concrete::Value> values);

  std::deque<Native> natives_;
  std::map<std::uintptr_t, Term> imported_;
  TermList initial_;
  std::map<std::pair<const concrete::Machine*, std::string>, int> exceptions_seen_;
  std::map<std::pair<std::string, int>, std::int64_t> exception_numbers_;
};

}  // namespace authcheck::symbolic
