// Guesses what each entry of a cache is, from the entries that a small client leaves in it.
#pragma once

#include "checker/search/backend/ghosts.h"
#include "checker/search/backend/lists.h"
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
  /// other. Lists have the same digests in the same order.
  Term link(const Column& provers, const Column& verifiers, bool are_equal);

  /// Whether the examples are maps, or lists with a digest in each entry.
  [[nodiscard]] bool is_cache(const Terms& examples) const;

  /// Set once some cache is seen to hold decoded values.
  bool is_untyped = false;

 private:
  Term entry_pattern(const Terms& examples);
  Term is_good(obligations::Side side, Term pattern, Term entry);
  Term digest_in(const Column& cache, Term entry, Term otherwise);

  translate::Translator& translator_;
  logic::Theory& theory_;
  const FormatGuess& format_;
  const std::vector<Opening>& openings_;
  Symbol untyped_;
  /// By the pattern of the entries, so that a cache has one invariant within and between runs.
  std::map<std::tuple<obligations::Side, std::uint32_t, bool>, Term> invariants_;
};

}  // namespace authcheck::checker::search
