// The contract of a function: on arguments that fit a description it ends, and its result is in one of some
// cases. The premise starts as one call, the cases start as none, and both are widened.
#pragma once

#include "checker/search/invariants/companions.h"

namespace authcheck::checker::search {

class Contract {
 public:
  /// The premise describes this call of the path.
  Contract(Path& path, Term first_call, Describer describer);

  /// On the function's own parameters.
  [[nodiscard]] Term call() const { return call_; }
  [[nodiscard]] const Terms& parameters() const { return parameters_; }
  [[nodiscard]] Term premise() const;
  [[nodiscard]] Term conclusion() const;
  [[nodiscard]] std::size_t cases() const { return cases_.size(); }
  [[nodiscard]] bool has_companions() const { return !companions_.empty(); }
  [[nodiscard]] const Describer& describer() const { return describer_; }
  /// What may serve in a measure. With `has_others`, it is called by other functions that it calls.
  [[nodiscard]] Terms sizes(Context& context, bool has_others) const;
  /// As `Descents::add` takes them.
  [[nodiscard]] std::optional<Terms> fixed_sizes(Context& context) const;

  /// The values of the parameters, if the premise holds of that call.
  [[nodiscard]] std::optional<Sample> fit(Path& path, Term other_call) const;
  /// If only the bounds of the premise keep it from fitting, a contract to start from that has wider ones.
  [[nodiscard]] std::optional<Contract> stretched(Path& path, Term other_call) const;
  void widen_premise(Path& path, Term other_call);
  /// These two are given a path through the body.
  [[nodiscard]] bool covers_result(Path& path) const;
  void widen_result(Path& path);
  void forget_results() { cases_.clear(); }
  /// Has the cases start again, and say less. Answers false if they do so already.
  bool abridge() { return !std::exchange(describer_.is_brief, true) && (forget_results(), true); }

 private:
  using Key = std::vector<Number>;

  [[nodiscard]] Key key(Path& path, bool is_fine) const;
  [[nodiscard]] Key key(Path& path) const;

  Term call_;
  Terms parameters_;
  Describer describer_;
  std::vector<Companion> companions_;
  Description premise_;
  Terms surroundings_;
  Terms conditions_;  ///< Comparisons of its arguments on which the body branches.
  std::map<Key, Description> cases_;
};

}  // namespace authcheck::checker::search
