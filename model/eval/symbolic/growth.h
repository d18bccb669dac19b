// How much a recursive function can build from what it is given.
//
// Every length is taken to fit in memory. That is true of a real run, but need not be of a call that a proof
// makes up: from a ghost `copies n` it would follow that `n` is small. So a ghost must be one that cannot
// swell.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>

#include "model/eval/symbolic/size_bounds.h"

namespace authcheck::symbolic {

enum class Growth : std::uint8_t {
  None,    ///< Nothing gets longer as it recurs.
  Modest,  ///< It takes a step for each part of its data, and copies nothing that goes round the recursion.
  Wild,    ///< An integer may say how much it builds, or something may double at each step.
};

/// Where data goes on one path through a function. It goes round the recursion if it is passed to a call that
/// may call back, in a place that changes, or if such a call gives it.
class Flow {
 public:
  struct Callee {
    const std::set<Position>* changing;
    std::optional<Growth> growth;  ///< Absent if it may call back.
  };

  /// The path must hold the facts of the trace.
  Flow(Path& path, const SizeBounds::Trace& trace, const std::set<Position>& changing,
       const std::function<Callee(std::size_t)>& callee);

  /// What the path shows by itself. `Modest` also needs that the recursion follows data, and the tests below.
  [[nodiscard]] Growth growth() const;
  /// Whether something that goes round is used twice, or is given to a function that builds.
  [[nodiscard]] bool copies() const;
  /// Whether it passes the result of one recursive call to another.
  [[nodiscard]] bool nests() const;
  /// Whether a changing part is both returned and passed on. That is a copy too, if some path `nests`.
  [[nodiscard]] bool echoes() const;

 private:
  [[nodiscard]] Term sources_of(TermList uses) const;
  [[nodiscard]] bool repeats(const TermList& values, const TermList& uses) const;
  [[nodiscard]] TermList given_by(const TermList& results) const;
  [[nodiscard]] bool draws_on(const TermList& uses, const TermList& results) const;
  [[nodiscard]] TermList outputs() const;
  [[nodiscard]] bool conjures() const;
  [[nodiscard]] bool returns_more() const;

  Path* path_;
  Term argument_, result_;
  TermList own_;       ///< The changing parts of its argument.
  TermList passed_;    ///< Those of each call that may call back.
  TermList returned_;  ///< What each of these calls gives.
  TermList builders_;  ///< The other functions that it calls, if they build.
  Growth of_calls_ = Growth::None;
};

}  // namespace authcheck::symbolic
