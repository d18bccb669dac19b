// The inductive step of a relation, which is taken again until it changes nothing.
#pragma once

#include "checker/search/induction/relations.h"

namespace authcheck::checker::search {

class Step {
 public:
  Step(Relations& relations, Relation& relation)
      : relations_(relations),
        relation_(relation),
        summary_(relation.summary),
        premise_(summary_.premise),
        path_(relations.context),
        links_(path_, relations.loops, relations.is_view),
        ends_(links_.ends(premise_, relation.end)) {
    relations.attach(path_);
  }

  /// Answers false if it gives up, or has found a wider premise.
  bool take();

  [[nodiscard]] const Uses& uses() const { return path_.uses; }
  bool has_changed = false;
  std::optional<Pattern> wider;

 private:
  /// What has happened on the way to a case.
  struct Progress {
    bool has_hypothesis = false;
  };

  [[nodiscard]] std::size_t size() const { return premise_.values.size() / 2; }
  [[nodiscard]] Term call_at(std::size_t place) const { return premise_.values[2 * place]; }
  [[nodiscard]] Term result_at(std::size_t place) const { return premise_.values[2 * place + 1]; }
  std::vector<Call>& calls() { return path_.calls(); }
  std::size_t number_of(const Call& call) { return static_cast<std::size_t>(&call - calls().data()); }
  /// Its result, inside any `Some`.
  Term result_in(const Call& call) {
    Term result = path_.resolve(call.result);
    while (is_outcome(result)) result = result[0];
    return result;
  }
  /// Such a fact is lost for good if one widening cannot see that it holds.
  [[nodiscard]] bool has_denial() const { return std::ranges::any_of(premise_.facts, is_denial); }
  bool is_pending(std::size_t call) {
    return calls()[call].is_open && calls()[call].ends && !calls()[call].is_explained &&
           path_.context().is_recursive(calls()[call].function());
  }
  bool is_successor(std::size_t call) {
    return calls()[call].origin == 0 && calls()[call].generation > 0 && !calls()[call].is_explained &&
           !calls()[call].is_merged;
  }

  End end_of(std::size_t call) {
    const int place = calls()[call].origin;
    return place < 0 ? End::Near : ends_[static_cast<std::size_t>(place)];
  }

  // step.cpp
  bool unfold(std::size_t call, Progress progress);
  bool drive(Progress progress);
  std::optional<Succession> next_calls(Progress progress);
  std::optional<bool> with_summaries(const std::function<bool(const Call&)>& is_wanted,
                                     const Path::Next& next);
  std::optional<bool> with_facts(bool (Relations::*source)(Path&, std::size_t),
                                 const std::function<bool(const Call&)>& is_wanted, const Path::Next& next);

  // readiness.cpp
  bool is_touched_at_argument(std::size_t number);
  bool is_touched_at_result(std::size_t number);
  bool follows_twin(std::size_t place);
  bool shares_counter(std::size_t place);
  bool is_waiting(std::size_t number);
  bool builds_on_what_is_given(std::size_t call);
  bool is_spelt_out(std::size_t call);
  bool is_level(std::size_t call);
  bool may_go_on(std::size_t number);
  std::optional<std::size_t> ready_call(bool of_premise);

  // unstuck.cpp
  bool get_unstuck(Progress progress);
  Terms awaited(const Succession& next);
  std::optional<bool> with_helpful_summaries(const Terms& atoms, Progress progress);
  std::optional<bool> get_past(const Path::Next& again);
  std::optional<bool> relate_others(const std::optional<Succession>& next, const Path::Next& again);
  std::optional<bool> relate_twin_loops(const Path::Next& again);
  bool is_alone(const Call& call);
  bool is_foreign(const Call& call);
  bool gets_on(Progress progress, bool was_stalled);

  // children.cpp
  std::vector<std::size_t> connected(std::size_t first, const std::function<bool(std::size_t)>& may_join);
  std::optional<bool> relate_children(const Path::Next& again);

  // samples.cpp
  Terms accumulators(const Terms& values);
  bool widen_premise(const Succession& next);
  bool is_downstream(std::size_t place);
  bool is_left_over(std::size_t call);
  bool is_finishing(std::size_t number);
  bool is_of_chosen_child(std::size_t number);
  std::optional<std::size_t> key_of(std::size_t call);
  std::optional<Terms> sample_with(const std::vector<std::size_t>& places);
  bool is_covered();
  bool add_sample();

  Relations& relations_;
  Relation& relation_;
  Summary& summary_;
  const Pattern premise_;
  Path path_;
  Links links_;
  const std::vector<End> ends_;
  std::vector<std::size_t> own_;  ///< The calls of the premise.
};

}  // namespace authcheck::checker::search
