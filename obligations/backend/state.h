// The state of one side in the code of a goal: between the values of its slots, and arguments, results and
// cells.
#pragma once

#include "obligations/backend/programs.h"

namespace authcheck::obligations {

/// The slots, with these values.
Holes slots_of(const Form& form, logic::Args values);
/// The same, from a tuple of them.
Holes slots_in(const Form& form, logic::Term tuple);

class State {
 public:
  /// `slots` are those of the running form. The cells of the run are not known yet.
  State(translate::Body& body, const Layout& layout, Holes slots);

  /// Makes the cells of a run, and gives the arguments of a computation. No cell can be read yet.
  logic::Terms enter(logic::Term continuation = {});
  /// Fills the cells.
  bool store(const Form& form, const Holes& slots);
  /// Runs a computation, which may also set `ghosts`. It gives `Some (slots, answer)`, or else the triple of
  /// the outcome, the slots, and `()`.
  logic::Term execute(logic::Term computation, const std::vector<translate::Cell>& ghosts = {});
  /// The computation that runs as this function does.
  logic::Term computation_of(logic::Term function);
  /// How a computation ends well: it gives the pattern `success`, or else hands that to its continuation.
  logic::Term succeed(logic::Args arguments, Holes slots, bool is_last);
  [[nodiscard]] bool has_continuation() const { return continuation_ < layout_.arguments.size(); }
  /// Runs work that may set the cells of the form, and `ghosts`.
  logic::Term step(const Form& form, std::vector<translate::Cell> ghosts, const translate::Body::Work& work);

  /// If set, `execute` calls it just before the last moment.
  std::function<void()> on_entry;
  /// What is to stand for the value of a slot that is read, or for the outcome of a rejection.
  std::function<logic::Term(logic::Term)> stand_in = [this](logic::Term value) {
    return kept(translator_, value);
  };

  /// The tuple of the slots, if `value` fits `pattern` and the heap fits the form. Any other slot keeps its
  /// value.
  logic::Term read(const Form& form, logic::Term pattern, logic::Term value);
  /// A pattern, with these slots and with the cells of the run.
  logic::Term show(logic::Term pattern, Holes slots);

  /// If the layout has an interpreter.
  std::optional<Programs> programs;

 private:
  logic::Term read_heap(const Form& form, Holes& found);
  logic::Term list_in(logic::Term function);
  std::optional<translate::Cell> cell(logic::Term pattern) const;

  translate::Body& body_;
  translate::Translator& translator_;
  const Layout& layout_;
  Holes slots_;
  Holes cells_;
  std::size_t continuation_;  ///< Its place among the arguments, or else their number.
};

}  // namespace authcheck::obligations
