// A monad with an interpreter: docs/backends.md has the argument.
//
// A computation is a tree of commands. `bind` grafts a continuation on its leaves, and `run` interprets it.
// To the other goals it is a function in continuation style, whose first argument is the interpreter itself.
//
// A *hidden* tree is one that no code can look into, and that can only be grafted on or interpreted. To make
// one may run the client's code, which here runs only once it is interpreted. So it is then *started*: it has
// to be interpreted before anything else is started or the step ends, and under the same handler.
#pragma once

#include "model/base/override.h"
#include "obligations/backend/layout.h"
#include "obligations/codec/pattern.h"

namespace authcheck::obligations {

/// For one body, while it lives.
class Programs {
 public:
  /// `code` is the constructor of the interpreter's closure. With that, `count` values make up its state.
  Programs(translate::Body& body, const Interpreter& interpreter, logic::Symbol code, std::size_t count);

  /// It holds the tree that is started.
  const translate::Cell cell;
  bool check_none_is_started();

  /// Each function takes the state and then a continuation, which it gives the state and an answer.
  logic::Term function_of(logic::Term computation);
  logic::Term computation_of(logic::Term function);
  /// Checks that to graft on a tree leaves its commands as they are. `any` is an arbitrary function.
  bool check_grafts(logic::Symbol any);

 private:
  using Code = std::function<logic::Term(translate::Body&, logic::Args)>;

  logic::Term native(std::size_t arity, Code code, logic::Args held = {});
  [[nodiscard]] logic::Term hidden(logic::Term runner) const;
  [[nodiscard]] logic::Term mark(logic::Term tree) const;
  bool start(logic::Term tree, logic::Term instead_of);
  logic::Term by_forms(logic::Term value, const std::function<logic::Term(logic::Term)>& work);
  void redirect(logic::Terms& call) const;
  logic::Term graft(logic::Term tree, logic::Term continuation);
  logic::Term graft_on_hidden(logic::Term tree, logic::Term continuation);
  logic::Term interpret(logic::Term tree, logic::Args state, bool is_last);
  logic::Term watched(logic::Term tree, logic::Term continuation);
  logic::Term step(logic::Term tree, logic::Term continuation, logic::Args state, bool is_last,
                   std::size_t node = 0);
  bool check_graft(logic::Term node, const std::function<logic::Term()>& any);

  translate::Body& body_;
  logic::Theory& theory_;
  const Interpreter& own_;
  logic::Symbol code_, hidden_;
  std::size_t count_;
  logic::Term unit_, next_, later_, rest_;
  logic::Term identity_, interpreting_, grafting_, grafted_;
  Override<std::function<void(logic::Terms&)>> redirecting_;
};

}  // namespace authcheck::obligations
