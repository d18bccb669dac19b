// Backends whose verifier checks late: what their cells hold, and what `run` does with what was put off.
#pragma once

#include <map>

#include "checker/search/path/path.h"
#include "obligations/backend/backend.h"
#include "obligations/codec/codec.h"

namespace authcheck::checker::search {

/// If the `auth`s of both sides are cells, it completes the format, whose evidence has been guessed, and
/// gives the digest of `item`. Else it gives null. Throws `NoGuess`.
Term guess_late_format(obligations::World& world, const obligations::Backend& backend,
                       obligations::Format& format, Term item);

/// A recursion in `run` over the prover's items gives their strings. One over the verifier's checks ends in
/// one way if all agree, and in another if not.
class PendingLaws {
 public:
  /// A lemma over the arguments of the call, if it is one of those.
  std::optional<std::size_t> law_of(Term call, const obligations::Goal& goal, Context& context);

 private:
  std::map<Symbol, std::optional<std::size_t>> laws_;
};

}  // namespace authcheck::checker::search
