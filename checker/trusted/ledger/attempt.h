// What the prover says of one obligation.
#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <vector>

#include "model/base/source.h"

namespace authcheck::checker {

/// A situation that the prover could not rule out, in the user's own names.
struct OpenGoal {
  std::string claim;               ///< What is to be shown: "the verifier's result is the ideal's".
  std::vector<std::string> facts;  ///< What is known there, as OCaml.
  Location location;               ///< Where in the user's code, if one place is to blame.
  std::string advice;              ///< What to try next.
  std::string needed;              ///< What would have to follow from the facts.
  std::string hint;                ///< The skeleton of a lemma, as a file for `--hints`.
  bool is_stop = false;            ///< No case is open, and `claim` says why there is no proof.
};

/// What is left of a goal when the prover gives up, or a budget runs out.
inline OpenGoal stopped(const std::string& cause, const Place& place = {}, std::string advice = {}) {
  return {.claim = cause,
          .location = place.source != nullptr ? locate(place) : Location{},
          .advice = std::move(advice),
          .is_stop = true};
}

struct Attempt {
  bool proved = false;
  std::vector<OpenGoal> open;            ///< Not empty unless proved.
  std::vector<std::string> warnings;     ///< To be shown even beside `proved`.
  std::vector<std::string> explanation;  ///< Lemmas and invariants that were found, for `--explain`.
  std::vector<std::string> assumptions;  ///< Those that only this kind of proof makes.
  std::size_t queries = 0;
  std::chrono::duration<double> solver_time{};
};

}  // namespace authcheck::checker
