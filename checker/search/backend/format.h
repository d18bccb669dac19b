// Guesses how a backend represents evidence and `auth`s, by trying its functions on examples.
#pragma once

#include "checker/search/backend/generalise.h"
#include "obligations/backend/backend.h"
#include "obligations/codec/codec.h"

namespace authcheck::checker::search {

struct FormatGuess {
  obligations::Format format;  ///< With any string for a digest, and with no refusals.
  Term item;                   ///< A variable for an encoding.
  Term digest;                 ///< The string that `auth` makes of it.
  Term exact_digests;          ///< Allows only strings as long as that.
  Terms refusals;

  [[nodiscard]] Term digest_of(Term bytes) const { return substitute(digest, {&item, 1}, {&bytes, 1}); }
  /// That all is really hashed which it takes to compute that.
  [[nodiscard]] Term is_honest(Term bytes) const;
};

/// Throws `NoGuess`.
FormatGuess guess_format(obligations::World& world, const obligations::Backend& backend);

/// Evidence that writes `bytes`, and reads `value`, whatever it is given.
Term evidence_for(const obligations::Codec& codec, obligations::Side side, Term value, Term bytes);

}  // namespace authcheck::checker::search
