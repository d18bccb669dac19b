// How a backend represents computations, and what holds of its state. It is a guess: the goals are sound
// whatever it says. Its terms are patterns and formulas over the holes that it declares
// (obligations/codec/pattern.h).
#pragma once

#include <algorithm>
#include <vector>

#include "obligations/codec/format.h"

namespace authcheck::obligations {

/// The state of a side, as the values of some slots.
struct Form {
  struct Contents {
    logic::Term cell;  ///< A top-level one, or a hole for one that `run` makes.
    logic::Term pattern;
  };
  logic::Terms slots;
  std::vector<Contents> heap;
  logic::Term invariant;
};

/// A monad whose computations are trees of commands (programs.h).
struct Interpreter {
  bool exists = false;
  bool is_thunk = false;  ///< A computation is a function from `()` to a tree.
  logic::Term leaf;       ///< With the hole `answer`.
  /// The other forms of trees. One field of each may be the hole `rest` for a tree, `next` for a function
  /// that gives one, or `later` for such a function of `()`.
  logic::Terms nodes;
  bool has_pause =
      false;          ///< The first of them only holds `later`, and `graft` may put some before any command.
  logic::Term graft;  ///< A function of a tree and a continuation.
  bool is_flipped = false;  ///< It takes the continuation first.
  bool is_eager = false;    ///< It may call that as soon as it finds a leaf.
  std::uint8_t place = 0;   ///< Of the tree, among the arguments of the interpreter.
};

struct Layout {
  Form running;
  Form idle;  ///< Between runs. Both list the same top-level cells, and nothing writes to any other.

  logic::Term computation;  ///< With the hole `function`.
  logic::Terms arguments;   ///< What that function is given. One may be the hole `continuation`.
  /// What it gives, with the hole `answer`, unless it rejects. Or the tuple of what it gives the
  /// continuation.
  logic::Term success;
  logic::Term aborted;  ///< What holds of the slots on the heap after a rejection or an exception.

  /// A slot that is in no pattern, and starts as `[]`: what the computations so far have given out. There is
  /// none unless this is among the slots.
  logic::Term log;
  logic::Term next_log;  ///< From the earlier log, and the other slots after a computation.
  /// A slot whose list the code holds as a function that puts it in front of another.
  logic::Term difference;

  logic::Term fixed;  ///< A slot that nothing changes within a run, if it is among them.

  /// All the items that the prover has sent, or those that the verifier has not read.
  logic::Term items;

  /// If it exists, the `arguments` are its closure, its arguments other than the tree, and the continuation.
  Interpreter interpreter;

  [[nodiscard]] bool has_log() const { return std::ranges::count(running.slots, log) > 0; }
};

struct Guess {
  Format format;
  Sides<Layout> layouts;
  bool is_text = false;  ///< Items are the bytes of a string, and not the strings of a list.

  /// What the verifier gives when it rejects, as a formula over the hole `value`, and the names of the
  /// exceptions that it raises.
  logic::Term rejections;
  logic::Terms exceptions;

  /// The items that a computation of the prover has sent, from its slots after it and from the hole `before`,
  /// which is the tuple of the earlier ones.
  logic::Term added;
  /// What holds between the slots of the prover and those of the verifier, as they run one client on an
  /// honest proof.
  logic::Term joint;

  /// Visits each field. A list comes before its items.
  template <class Visit>
  void for_each_part(const Visit& visit) {
    const auto all = [&](auto&... parts) { (visit(parts), ...); };
    const auto each = [&](logic::Terms& terms) { visit(terms), std::ranges::for_each(terms, visit); };
    all(format.buffer, format.reading, format.success, format.digest, format.is_honest, format.digests,
        format.is_untyped, format.is_late, format.opened, format.awaited, format.force, format.missing,
        is_text, rejections, added, joint);
    each(format.refusals), each(exceptions);
    for (const Side side : kSides) {
      auto& [running, idle, computation, arguments, success, aborted, log, next_log, difference, fixed, items,
             own] = layouts[side];
      all(format.evidence[side], format.writing[side], format.auth[side], computation, success, aborted, log,
          next_log, difference, fixed, items);
      each(arguments);
      all(own.exists, own.is_thunk, own.leaf, own.has_pause, own.graft, own.is_flipped, own.is_eager,
          own.place);
      each(own.nodes);
      for (Form* form : {&running, &idle}) {
        each(form->slots), all(form->invariant, form->heap);
        for (Form::Contents& one : form->heap) all(one.cell, one.pattern);
      }
    }
  }
};

}  // namespace authcheck::obligations
