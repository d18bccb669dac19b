// Tests a guess by unfolding its calls a few times. That tells which of them, and which facts, a case needs.
// No proof rests on it.
#pragma once

#include "checker/search/clauses/clause.h"
#include "checker/search/induction/relations.h"

namespace authcheck::checker::search {

class Trials {
 public:
  explicit Trials(Relations& relations) : relations_(relations) {}

  /// The clause without what it can spare. With `keeps_calls`, a call stays that bears on the others. Nothing
  /// if it is false.
  std::optional<Clause> essence(Clause clause, bool keeps_calls);

 private:
  struct Outcome {
    bool has_run = false;
    int depth = 0;  ///< There is no run with fewer detours.
  };
  Outcome search(Path& path, const Path::Next& is_no_run);
  Outcome search(const Clause& clause, const std::function<bool(Path&)>& is_no_run);
  std::optional<std::size_t> next_call(Path& path);
  bool all_runs(Path& path, int detours, const Path::Next& is_no_run);

  Relations& relations_;
  bool is_cut_ = false;
  std::int64_t last_step_ = 0;
};

}  // namespace authcheck::checker::search
