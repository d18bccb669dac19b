// Guesses what each entry of a cache is, from the entries that a small client leaves in it.
#pragma once

#include "checker/search/backend/ghosts.h"
#include "checker/search/backend/samples.h"

namespace authcheck::checker::search {

/// A slot, with its value in each example.
struct Column {
  Term slot;
  Terms values;
};

class Caches {
 public:
  Caches(translate::Translator& translator, const FormatGuess& format, const std::vector<Opening>& openings,
         Symbol untyped)
      : translator_(translator),
        theory_(translator.theory()),
        format_(format),
        openings_(openings),
        untyped_(untyped) {}

  /// That each entry of `map` is made from some item as those of the examples are. For the verifier, the
  /// digest of that item has really been computed.
  Term invariant(obligations::Side side, Term map, const Terms& examples);
  /// That the verifier's map has each key of the prover's, for the same digest; and if they `are_equal`, no
  /// other.
  Term link(const Column& provers, const Column& verifiers, bool are_equal);

  /// Set once some cache is seen to hold decoded values.
  bool is_untyped = false;

 private:
  Term entry_pattern(const Terms& examples);
  Term fits_entry(Term pattern, Term map, Term key, obligations::Holes& parts);

  translate::Translator& translator_;
  logic::Theory& theory_;
  const FormatGuess& format_;
  const std::vector<Opening>& openings_;
  Symbol untyped_;
  /// By the pattern of the entries, so that a cache has one invariant within and between runs.
  std::map<std::pair<obligations::Side, std::uint32_t>, Term> invariants_;
};

}  // namespace authcheck::checker::search
