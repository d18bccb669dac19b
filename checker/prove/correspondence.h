// Pairs the calls of a clause with those that one step has made of them, and finds where they do not fit.
#pragma once

#include <optional>
#include <vector>

#include "checker/prove/clause.h"

namespace authcheck::checker::prover {

/// A part of a call that the step changes, though the clause fixes it or ties it to another.
struct Clash {
  std::size_t call;
  symbolic::Position position;   ///< In the pair of its argument and its result.
  const symbolic::Shape* shape;  ///< Of all that the function may be given there.
  Term before, after;
};

struct Correspondence {
  Binding images;              ///< What has taken the place of each variable, where that is clear.
  std::vector<Clash> clashes;  ///< Sequences first, then constants, then other integers.
};

/// The terms in front of `back`, if the sequence ends with it.
Term front_of(symbolic::Terms& terms, Term sequence, Term back);

std::optional<Correspondence> correspond(Engine& engine, const Clause& clause, const Facts& stepped);

}  // namespace authcheck::checker::prover
